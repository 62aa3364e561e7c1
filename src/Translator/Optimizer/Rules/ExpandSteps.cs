using XPathSql.Translator.Binding;
using XPathSql.Translator.Logical;
using XPathSql.Translator.Paths;
using XPathSql.Translator.Physical;

namespace XPathSql.Translator.Optimizer.Rules;

/// <summary>Builds each of the thirteen axes, from every kind of node, out of the probes that every schema has.</summary>
internal sealed class ExpandSteps : PlanRule
{
    public override bool IsRequired => true;

    public override Expr? Apply(Site site) =>
        site.Expression is Navigate step ? Expand(step.Input, step.Axis, step.Target, site.Planning.Paths) : null;

    private static NodePlan Expand(NodePlan from, Axis axis, NodeType target, PathMatcher paths)
    {
        target = target.Only(axis.Destinations() | (axis.IncludesSelf() ? from.Holds.Kinds : 0));
        if (axis.IncludesSelf() && !from.Holds.Kinds.Meets(axis.Origins()))
            return Restrict(from, target.Only(from.Holds.Kinds));
        from = Restrict(from, from.Holds.Only(axis.Origins() | (axis.IncludesSelf() ? target.Kinds : 0)));
        if (from.Holds.IsEmpty || target.IsEmpty)
            return new NoNodes();
        if (axis.IncludesSelf() && from.Holds.Kinds.Meets(NearestContainers.Leaves))
            return FromLeaves(from, axis, target, paths);
        return axis switch
        {
            // The child's path tells its parent's, so the parents that are not wanted need not be found.
            Axis.Parent when from.Holds.Paths is not null && target.Paths is not null && !from.Holds.Kinds.Meets(Kinds.Text) =>
                Parents(Restrict(from, from.Holds.NarrowedTo(PathMatcher.Leading(from.Holds, axis, target))), target.Test, paths),
            Axis.Parent => Restrict(Parents(from, NodeTest.Any, paths), target),
            Axis.Ancestor when from.Holds.Kinds.Meets(Kinds.Text | Kinds.Namespace) => new Probe(
                Parents(from, NodeTest.Any, paths),
                Axis.AncestorOrSelf,
                target
            ),
            _ => new Probe(from, axis, target),
        };
    }

    private static Probe Parents(NodePlan from, NodeTest test, PathMatcher paths) =>
        new(from, Axis.Parent, paths.Step(from.Holds, Axis.Parent, test));

    private static NodePlan Restrict(NodePlan plan, NodeType target) =>
        target.IsEmpty ? new NoNodes()
        : target == plan.Holds ? plan
        : new Restriction(plan, target);

    private static NodePlan FromLeaves(NodePlan from, Axis axis, NodeType target, PathMatcher paths)
    {
        var type = from.Holds;
        var containers = NodeType.Union(
            [type.Only(~NearestContainers.Leaves), paths.Step(type.Only(NearestContainers.Leaves), Axis.Parent, NodeTest.Any)]
        );
        return axis == Axis.AncestorOrSelf && !target.Kinds.Meets(type.Kinds & NearestContainers.Leaves)
            ? Expand(new NearestContainers(from, containers), axis, target, paths)
            : Restrict(new ProbeFromLeaves(from, axis, containers, paths.Step(containers, axis, NodeTest.Any)), target);
    }
}
