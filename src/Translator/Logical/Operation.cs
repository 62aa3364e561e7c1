using XPathSql.Translator.Binding;

namespace XPathSql.Translator.Logical;

/// <summary>
/// A part of a plan that the typed tree lacks. A plan keeps the tree's scalar expressions, and has operators where the tree
/// has node-sets.
/// </summary>
internal abstract record Operation : Expr
{
    protected Operation(XPathType type, Needs needs)
        : base(type, needs) { }

    /// <summary>The nodes that are each an operand's context in turn; null where it shares this operation's context.</summary>
    public virtual NodePlan? ContextOf(Expr operand) => null;

    /// <summary>How a node-set operand is read, when this operation is read as <paramref name="own"/> says.</summary>
    public virtual Demand DemandOn(Expr operand, Demand own) => default;

    public abstract override Expr MapOwnOperands(Func<Expr, Expr> map);

    /// <summary>What operands that have contexts of their own still need from outside.</summary>
    protected static Needs Escaping(params IEnumerable<Expr> operands) =>
        operands.Aggregate(Needs.Nothing, (all, operand) => all | (operand.Needs & (Needs.Outer | Needs.Outside)));
}
