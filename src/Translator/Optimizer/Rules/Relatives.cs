using XPathSql.Translator.Binding;
using XPathSql.Translator.Logical;
using XPathSql.Translator.Paths;

namespace XPathSql.Translator.Optimizer.Rules;

/// <summary>What the lookup rules ask about a context's ancestors and siblings.</summary>
internal static class Relatives
{
    /// <summary>The most steps between a table's owners and its values.</summary>
    public const int MostSteps = 6;

    public static NodePlan AllOfType(this Planning planning, NodeType type) =>
        new Navigate(new DocumentRoot(planning.Paths.Root), Axis.Descendant, type);

    /// <summary>Whether the step goes along the whole document, or along what may be many siblings.</summary>
    public static bool IsSideways(this Planning planning, NodeType context, Axis axis) =>
        axis.IsSibling()
            ? context.Kinds.Within(Kinds.Content)
                && planning.HasManyPerAncestor(context, planning.Paths.Step(context, Axis.Parent, NodeTest.Any))
            : axis is Axis.Following or Axis.Preceding;

    /// <summary>Whether the ancestors have many of the nodes on average. Counts cannot reveal a single large parent.</summary>
    public static bool HasManyPerAncestor(this Planning planning, NodeType nodes, NodeType ancestors) =>
        nodes.Paths is not { } paths
        || ancestors.Paths is not { } above
        || paths.Any(path =>
            path.Ancestors.FirstOrDefault(above.Contains) is { } ancestor
            && path.Nodes >= planning.Costs.FewSiblings * ancestor.Nodes
        );

    /// <summary>The chain's first hops that go up to at most one node. Their types ignore the rest of the chain.</summary>
    public static List<Hop> Climb(this Planning planning, NodeType context, Chain chain)
    {
        List<Hop> climb = [];
        foreach (var hop in chain.Hops.TakeWhile(hop => hop is { Axis: Axis.Parent or Axis.Ancestor, Tests: [] }))
        {
            var test = hop.Target.Test.IsNamed ? hop.Target.Test : new(Kinds.Container);
            var reached = planning.Paths.Step(climb is [.., var last] ? last.Target : context, hop.Axis, test);
            if (hop.Axis == Axis.Ancestor && (climb.Count > 0 || reached.MayNest))
                break;
            climb.Add(new(hop.Axis, reached));
        }

        return climb;
    }

    /// <summary>The rest of a chain, from the end of the climb; null unless it begins with the climb.</summary>
    public static NodePlan? After(this Chain chain, List<Hop> climb)
    {
        static bool Matches(Hop own, Hop wanted) =>
            own.Tests.Count == 0
            && (own.Axis, own.Target.Test.Uri, own.Target.Test.LocalName)
                == (wanted.Axis, wanted.Target.Test.Uri, wanted.Target.Test.LocalName);
        return chain.Hops.Count >= climb.Count && chain.Hops.Zip(climb, Matches).All(same => same)
            ? Chain.Follow(
                new Navigate(new ContextItem(climb[^1].Target), Axis.Self, chain.Before(climb.Count)),
                chain.Hops.Skip(climb.Count)
            )
            : null;
    }

    public static FirstNode Start(this NodePlan nodes) => new(Property.Start, nodes);
}
