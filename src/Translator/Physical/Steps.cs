using XPathSql.Translator.Binding;
using XPathSql.Translator.Logical;
using XPathSql.Translator.Paths;

namespace XPathSql.Translator.Physical;

/// <summary>
/// A nested loop: one search of an index for each context. The schema is asked only for what it can do: the contexts can all
/// start on this axis, and the parent axis gives every parent.
/// </summary>
internal sealed record Probe(NodePlan Input, Axis Axis, NodeType Target)
    : UnaryPlan(Input, Target, Input.Traits.Along(Axis, Input.Holds, Target)),
        IStep
{
    public override Expr MapOwnOperands(Func<Expr, Expr> map) => new Probe((NodePlan)map(Input), Axis, Target);

    public override Demand DemandOnInput(Demand own) => own.OnContexts(Input, Axis);
}

/// <summary>A probe from just those contexts that add something to the result, so that no node is found twice.</summary>
internal sealed record Staircase(NodePlan Input, Axis Axis, NodeType Target)
    : UnaryPlan(Input, Target, Traits.Unknown with { IsDistinct = true }),
        IStep
{
    public override Expr MapOwnOperands(Func<Expr, Expr> map) => new Staircase((NodePlan)map(Input), Axis, Target);

    public override Demand DemandOnInput(Demand own) => (own with { AllowsDuplicates = false }).OnContexts(Input, Axis);
}

/// <summary>Several steps as one probe of the path index.</summary>
internal sealed record PathProbe(NodePlan Input, PathRun Run) : UnaryPlan(Input, Run.Target, TraitsOf(Input, Run)), IStep
{
    public Axis Axis => Run.Axis;

    public override Expr MapOwnOperands(Func<Expr, Expr> map) => new PathProbe((NodePlan)map(Input), Run);

    public override Demand DemandOnInput(Demand own) => own.OnContexts(Input, Axis) with { Distinct = true };

    private static Traits TraitsOf(NodePlan input, PathRun run)
    {
        var traits = (input.Traits with { IsDistinct = true }).Along(run.Axis, input.Holds, run.Target);
        return traits with
        {
            IsSingle = traits.IsSingle && run.Length == 1,
            IsDistinct = traits.IsDistinct || (run.Axis.IsDownward() && !run.SharesEnds),
            Nests = traits.Nests || run.Descends,
        };
    }
}

/// <summary>The nodes that have a narrower type.</summary>
internal sealed record Restriction(NodePlan Input, NodeType Target) : UnaryPlan(Input, Target, Input.Traits)
{
    public override Expr MapOwnOperands(Func<Expr, Expr> map) => new Restriction((NodePlan)map(Input), Target);

    public override Demand DemandOnInput(Demand own) => own.Filtered;
}

/// <summary>
/// Each node that can have children, and the parent of each that cannot. No schema has to start from such a leaf.
/// </summary>
internal sealed record NearestContainers(NodePlan Input, NodeType Target)
    : UnaryPlan(Input, Target, Input.IsSingle ? Traits.Single : Traits.Unknown)
{
    public const Kinds Leaves = Kinds.Attribute | Kinds.Text | Kinds.Namespace;

    public override Expr MapOwnOperands(Func<Expr, Expr> map) => new NearestContainers((NodePlan)map(Input), Target);

    public override Demand DemandOnInput(Demand own) => default;
}

/// <summary>
/// All of an or-self axis from contexts of which some are leaves. The axis is followed from the stand-ins, and each leaf then
/// takes its parent's place in the result, or a place beside it. A union would need the contexts twice.
/// </summary>
internal sealed record ProbeFromLeaves(NodePlan Input, Axis Axis, NodeType NearestContainers, NodeType Reached)
    : UnaryPlan(
        Input,
        NodeType.Union([Input.Holds.Only(Physical.NearestContainers.Leaves), Reached]),
        Traits.Unknown with
        {
            IsDistinct = Input.IsSingle,
        }
    ),
        IStep
{
    public override Expr MapOwnOperands(Func<Expr, Expr> map) =>
        new ProbeFromLeaves((NodePlan)map(Input), Axis, NearestContainers, Reached);

    public override Demand DemandOnInput(Demand own) => default;
}

internal sealed record Distinct(NodePlan Input) : UnaryPlan(Input, Input.Holds, Input.Traits with { IsDistinct = true })
{
    public override Expr MapOwnOperands(Func<Expr, Expr> map) => new Distinct((NodePlan)map(Input));

    public override Demand DemandOnInput(Demand own) => own with { Distinct = false };
}
