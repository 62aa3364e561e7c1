using XPathSql.Translator.Binding;
using XPathSql.Translator.Paths;

namespace XPathSql.Translator.Logical;

/// <summary>The node that a <see cref="Let"/> has named.</summary>
internal sealed record NamedItem(Needs Name, NodeType Of) : Leaf(Of, Traits.Single, Name);

/// <summary>A <see cref="Let"/> whose body gives nodes.</summary>
internal sealed record LetNodes(Needs Name, Expr Value, NodePlan Body)
    : NodePlan(Body.Holds, Body.Traits, Value.Needs | (Body.Needs & ~Name))
{
    public override Expr MapOwnOperands(Func<Expr, Expr> map) => new LetNodes(Name, map(Value), (NodePlan)map(Body));

    public override Demand DemandOn(Expr operand, Demand own) => ReferenceEquals(operand, Body) ? own : default;
}

/// <summary>
/// The input's nodes that are also in <paramref name="Other"/>, or with <paramref name="IsAnti"/> those that are not.
/// </summary>
internal sealed record Intersection(NodePlan Input, NodePlan Other, bool IsAnti)
    : UnaryPlan(Input, Input.Holds, Input.Traits with { IsDistinct = true, IsOrdered = false }, Other.Needs)
{
    public override Expr MapOwnOperands(Func<Expr, Expr> map) =>
        new Intersection((NodePlan)map(Input), (NodePlan)map(Other), IsAnti);

    public override NodePlan? ContextOf(Expr operand) => null;

    public override Demand DemandOnInput(Demand own) => Demand.EachOnce;
}

/// <summary>The plan of a <see cref="Unique"/>.</summary>
internal sealed record FirstOfEach(NodePlan Input, Expr Key)
    : UnaryPlan(Input, Input.Holds, Input.Traits with { IsDistinct = true, IsOrdered = false }, Escaping(Key))
{
    public override Expr MapOwnOperands(Func<Expr, Expr> map) => new FirstOfEach((NodePlan)map(Input), map(Key));

    public override Demand DemandOnInput(Demand own) => Demand.EachOnce;
}

/// <summary>The plan of a <see cref="Gather"/>.</summary>
internal sealed record Gathered(Gathering How, NodePlan Set, Expr Item, Expr Separator)
    : Operation(Item.Type, Set.Needs | Separator.Needs | Escaping(Item))
{
    public bool IsOrdered => How is not (Gathering.Least or Gathering.Greatest);

    public Demand Demand =>
        How == Gathering.First && !Item.IsPositional
            ? Demand.FirstNode
            : new(Ordered: IsOrdered && !Item.IsPositional, Distinct: true);

    public override Expr MapOwnOperands(Func<Expr, Expr> map) => new Gathered(How, (NodePlan)map(Set), map(Item), map(Separator));

    public override NodePlan? ContextOf(Expr operand) => ReferenceEquals(operand, Item) ? Set : null;

    public override Demand DemandOn(Expr operand, Demand own) => Demand;
}
