using XPathSql.Translator.Binding;

namespace XPathSql.Translator.Logical;

/// <summary>An expression that only plans have. Plans keep the tree's scalar expressions, and replace its node-sets.</summary>
internal abstract record Operation : Expr
{
    protected Operation(XPathType type, Needs needs)
        : base(type, needs) { }

    /// <summary>The plan whose nodes are the operand's contexts, or null if it shares this operation's context.</summary>
    public virtual NodePlan? ContextOf(Expr operand) => null;

    /// <summary>The demand on a node-set operand, given the demand on this operation.</summary>
    public virtual Demand DemandOn(Expr operand, Demand own) => default;

    public abstract override Expr MapOwnOperands(Func<Expr, Expr> map);

    /// <summary>The needs that reach outside from operands which have their own context.</summary>
    protected static Needs Escaping(params IEnumerable<Expr> operands) =>
        operands.Aggregate(Needs.Nothing, (all, operand) => all | (operand.Needs & (Needs.Outer | Needs.Outside)));
}
