using XPathSql.Translator.Binding;
using XPathSql.Translator.Logical;
using XPathSql.Translator.Paths;

namespace XPathSql.Translator.Physical;

/// <summary>
/// A structural semi-join in one pass over both sides in document order: the input's nodes that have a node of
/// <paramref name="Other"/> above or below them, or with <paramref name="IsAnti"/> those that have none.
/// </summary>
/// <param name="Input">Nodes that have no context.</param>
/// <param name="Axis">Ancestor or descendant, with or without self. Here an attribute is its element's descendant.</param>
/// <param name="Other">Nodes that have no context.</param>
/// <param name="IsAnti">Keep the nodes that have no partner.</param>
/// <param name="Selectivity">The share of the input that is expected to pass.</param>
internal sealed record MergeJoin(NodePlan Input, Axis Axis, NodePlan Other, bool IsAnti, double Selectivity)
    : UnaryPlan(Input, Input.Holds, Input.Traits with { IsDistinct = true, IsOrdered = false })
{
    public override Expr MapOwnOperands(Func<Expr, Expr> map) =>
        new MergeJoin((NodePlan)map(Input), Axis, (NodePlan)map(Other), IsAnti, Selectivity);

    public override NodePlan? ContextOf(Expr operand) => null;

    public override Demand DemandOnInput(Demand own) => Demand.EachOnce;
}

/// <summary>
/// Looks up some keys in a table that is built once, and gives NaN or false if they are missing. The table has entries for each
/// owner. They are keyed by its <paramref name="Key"/>, if given, and by the string-value of each of its <paramref name="Ends"/>,
/// if given.
/// </summary>
internal sealed record Lookup(IReadOnlyList<Expr> Wanted, NodePlan Owners, Expr? Key, NodePlan? Ends, Expr Value)
    : Operation(Value.Type, Wanted.Aggregate(Needs.Document, (all, key) => all | key.Needs))
{
    /// <summary>How entries with the same keys are combined.</summary>
    public Reduction? Reduce { get; init; }

    /// <summary>The owners are numbered along this axis, from its far end, and the value may use that position.</summary>
    public Axis? Numbering { get; init; }

    /// <summary>The result when the first key is NaN.</summary>
    public Expr? Otherwise { get; init; }

    /// <summary>The lookup always finds a value, and that value is an integer.</summary>
    public bool IsInteger { get; init; }

    /// <summary>The values are labels of nodes, which a floating-point number could not hold.</summary>
    public bool HasLabels => Value is FirstNode { Property: Property.Start or Property.End };

    public override Expr MapOwnOperands(Func<Expr, Expr> map) =>
        new Lookup(
            [.. Wanted.Select(map)],
            (NodePlan)map(Owners),
            Key is null ? null : map(Key),
            Ends is null ? null : (NodePlan)map(Ends),
            map(Value)
        )
        {
            Reduce = Reduce,
            Numbering = Numbering,
            Otherwise = Otherwise is null ? null : map(Otherwise),
            IsInteger = IsInteger,
        };

    public override NodePlan? ContextOf(Expr operand) =>
        ReferenceEquals(operand, Key) || ReferenceEquals(operand, Ends) || ReferenceEquals(operand, Value) ? Owners : null;

    public override Demand DemandOn(Expr operand, Demand own) => ReferenceEquals(operand, Owners) ? Demand.EachOnce : default;
}

/// <summary>
/// The nodes whose labels <paramref name="Labels"/> looks up. It is evaluated with each node of <paramref name="Wanted"/> as its
/// context, and with the input's node as its <see cref="OuterItem"/>.
/// </summary>
internal sealed record Keyed(NodePlan Input, NodePlan Wanted, Expr Labels, NodeType Target)
    : UnaryPlan(Input, Target, Traits.Unknown with { IsDistinct = true }, Needs.Current)
{
    public override Expr MapOwnOperands(Func<Expr, Expr> map) =>
        new Keyed((NodePlan)map(Input), (NodePlan)map(Wanted), map(Labels), Target);

    public override NodePlan? ContextOf(Expr operand) => ReferenceEquals(operand, Labels) ? Wanted : null;

    public override Demand DemandOnInput(Demand own) => Demand.EachOnce;
}
