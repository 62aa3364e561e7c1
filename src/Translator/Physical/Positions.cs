using XPathSql.Translator.Binding;
using XPathSql.Translator.Logical;
using XPathSql.Translator.Paths;

namespace XPathSql.Translator.Physical;

/// <summary>A run of positions, found by a sorted probe that stops there.</summary>
internal sealed record Slice(NodePlan Input, PositionRange Range, bool Reverse)
    : UnaryPlan(Input, Input.Holds, Range.Count <= 1 ? Traits.Single : Input.Traits with { IsDistinct = true })
{
    public bool Descending => Reverse != Range.FromEnd;

    public override Expr MapOwnOperands(Func<Expr, Expr> map) => new Slice((NodePlan)map(Input), Range, Reverse);

    public override Demand DemandOnInput(Demand own) =>
        new(Ordered: true, Descending, StopsEarly: Range.Count is not null, First: Range.Skip + Range.Count, Distinct: true);
}

/// <summary>The nearest node on an ancestor axis that has a type and passes a test. The input is one element.</summary>
internal sealed record Climb(NodePlan Input, Axis Axis, NodeType Target, Expr Test)
    : UnaryPlan(Input, Target, Traits.Single, Escaping(Test))
{
    public override Expr MapOwnOperands(Func<Expr, Expr> map) => new Climb((NodePlan)map(Input), Axis, Target, map(Test));

    public override NodePlan? ContextOf(Expr operand) => ReferenceEquals(operand, Test) ? this : null;

    public override Demand DemandOnInput(Demand own) => default;
}

/// <summary>The node at a position that is computed from the size, taken from an array of them all.</summary>
internal sealed record Pick(NodePlan Input, Expr Position, bool Reverse) : UnaryPlan(Input, Input.Holds, Traits.Single)
{
    public override Expr MapOwnOperands(Func<Expr, Expr> map) => new Pick((NodePlan)map(Input), map(Position), Reverse);

    public override Demand DemandOnInput(Demand own) => new(Ordered: true, Descending: Reverse, Distinct: true);
}

/// <summary>
/// The nodes that pass a test of their position in <paramref name="List"/>. The list is counted again for each node, which needs
/// no window function. <paramref name="Position"/> is set if the position is already known.
/// </summary>
internal sealed record Recount(NodePlan Input, NodePlan List, Expr Test, long? Position, bool Reverse)
    : UnaryPlan(Input, Input.Holds, Input.Traits with { IsDistinct = true }, Escaping(Test))
{
    public override Expr MapOwnOperands(Func<Expr, Expr> map) =>
        new Recount((NodePlan)map(Input), (NodePlan)map(List), map(Test), Position, Reverse);

    public override NodePlan? ContextOf(Expr operand) => ReferenceEquals(operand, Test) ? Input : null;

    public override Demand DemandOnInput(Demand own) => Demand.EachOnce;
}
