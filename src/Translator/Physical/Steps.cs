using XPathSql.Translator.Binding;
using XPathSql.Translator.Logical;
using XPathSql.Translator.Paths;

namespace XPathSql.Translator.Physical;

/// <summary>
/// A nested loop, with one index search for each context. Every context must be of a kind that the axis can start from, and on
/// the parent axis the target must include every parent.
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

/// <summary>Replaces each leaf by its parent, so that no schema has to start a step from a leaf.</summary>
internal sealed record NearestContainers(NodePlan Input, NodeType Target)
    : UnaryPlan(Input, Target, Input.IsSingle ? Traits.Single : Traits.Unknown)
{
    public const Kinds Leaves = Kinds.Attribute | Kinds.Text | Kinds.Namespace;

    public override Expr MapOwnOperands(Func<Expr, Expr> map) => new NearestContainers((NodePlan)map(Input), Target);

    public override Demand DemandOnInput(Demand own) => default;
}

/// <summary>
/// An or-self axis from contexts that include leaves. It is followed from the nearest containers, and each leaf then replaces its
/// parent in the result or is added beside it. A union would have to read the contexts twice.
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
