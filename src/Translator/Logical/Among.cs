using XPathSql.Translator.Binding;

namespace XPathSql.Translator.Logical;

/// <summary>
/// A hash semi-join: true when <paramref name="Value"/> is the <paramref name="Key"/> of some node of a set, which has no
/// context and is built once.
/// </summary>
internal sealed record Among(Expr Value, NodePlan Set, Expr Key) : Operation(XPathType.Boolean, Value.Needs | Needs.Document)
{
    /// <summary>Bounds on the number of nodes that must have the key. Without them, one node is enough.</summary>
    public (long Least, long? Most)? Count { get; init; }

    /// <summary>The share of the contexts that is expected to pass.</summary>
    public double? Selectivity { get; init; }

    /// <summary>The keys are labels of nodes, and not values.</summary>
    public bool HasLabels => Key is FirstNode { Property: Property.Start or Property.Parent };

    /// <summary>True when the label is that of a node in the set.</summary>
    public static Among Nodes(Expr label, NodePlan set) => new(label, set, new ContextItem(set.Holds).Read(Property.Start));

    public override Expr MapOwnOperands(Func<Expr, Expr> map) =>
        new Among(map(Value), (NodePlan)map(Set), map(Key)) { Count = Count, Selectivity = Selectivity };

    public override NodePlan? ContextOf(Expr operand) => ReferenceEquals(operand, Key) ? Set : null;

    public override Demand DemandOn(Expr operand, Demand own) =>
        Count is null ? new() { AllowsDuplicates = true } : Demand.EachOnce;
}
