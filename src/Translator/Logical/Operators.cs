using XPathSql.Translator.Binding;
using XPathSql.Translator.Paths;

namespace XPathSql.Translator.Logical;

/// <summary>An operator that goes along an axis from each node of its input.</summary>
internal interface IStep
{
    Axis Axis { get; }
}

/// <summary>The nodes of a type that lie on an axis from the input's nodes. It says nothing of how they are found.</summary>
internal sealed record Navigate(NodePlan Input, Axis Axis, NodeType Target)
    : UnaryPlan(Input, Target, (Input.Traits with { IsDistinct = true }).Along(Axis, Input.Holds, Target)),
        IStep
{
    public override Expr MapOwnOperands(Func<Expr, Expr> map) => new Navigate((NodePlan)map(Input), Axis, Target);

    public override Demand DemandOnInput(Demand own) => own.OnContexts(Input, Axis);
}

/// <summary>
/// The nodes that pass all the tests, none of which uses a position. A test that a path exists is a semi-join, its negation an
/// anti-join, and either of them inside a larger test a mark join.
/// </summary>
internal sealed record Selection(NodePlan Input, IReadOnlyList<Expr> Tests)
    : UnaryPlan(Input, Input.Holds, Input.Traits with { IsDistinct = true }, Escaping(Tests))
{
    public static NodePlan Of(NodePlan input, params IReadOnlyList<Expr> tests) =>
        tests.Count == 0 ? input
        : input is Selection earlier ? new Selection(earlier.Input, [.. earlier.Tests, .. tests])
        : new Selection(input, tests);

    public override Expr MapOwnOperands(Func<Expr, Expr> map) => new Selection((NodePlan)map(Input), [.. Tests.Select(map)]);

    public override Demand DemandOnInput(Demand own) => own.Filtered with { Distinct = true };
}

/// <summary>The nodes that pass a test of their position among all the input's nodes, counted backwards if so marked.</summary>
internal sealed record Rank(NodePlan Input, Expr Test, bool Reverse)
    : UnaryPlan(Input, Input.Holds, Input.Traits with { IsDistinct = true, IsOrdered = false }, Escaping(Test))
{
    public override Expr MapOwnOperands(Func<Expr, Expr> map) => new Rank((NodePlan)map(Input), map(Test), Reverse);

    public override Demand DemandOnInput(Demand own) => Demand.EachOnce;
}

/// <summary>
/// Evaluates <paramref name="Body"/>, one step along the axis, for each input node, so that positions restart at each.
/// </summary>
internal sealed record ForEach(NodePlan Input, Axis Axis, NodePlan Body)
    : UnaryPlan(Input, Body.Holds, TraitsOf(Input, Axis, Body), Escaping(Body))
{
    public override Expr MapOwnOperands(Func<Expr, Expr> map) => new ForEach((NodePlan)map(Input), Axis, (NodePlan)map(Body));

    public override Demand DemandOnInput(Demand own) => (own.Ordered ? default : own.Filtered) with { Distinct = true };

    private static Traits TraitsOf(NodePlan input, Axis axis, NodePlan body) =>
        input.IsSingle
            ? body.Traits
            : (input.Traits with { IsDistinct = true }).Along(axis, input.Holds, body.Holds) with
            {
                IsOrdered = false,
            };
}

/// <summary>An expression in which <see cref="OuterItem"/> is the context node.</summary>
internal sealed record WithOuter(Expr Body) : Operation(Body.Type, (Body.Needs & ~Needs.Outer) | Needs.Node)
{
    public override Expr MapOwnOperands(Func<Expr, Expr> map) => new WithOuter(map(Body));
}
