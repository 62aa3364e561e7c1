namespace XPathSql.Translator.Binding;

/// <summary>
/// A numeric variable that keeps its own text: a decimal with its scale, or an integer that a double would round. Converting it
/// to a string gives that text. After binding, any that remains becomes a plain number.
/// </summary>
/// <param name="Number">The nearest double.</param>
/// <param name="Text">All its digits.</param>
/// <param name="IfRounded">What to report if it is used as a double.</param>
internal sealed record WrittenNumber(Expr Number, Expr Text, Func<ExpressionFault>? IfRounded)
    : Expr(XPathType.Number, Needs.Nothing)
{
    /// <summary>Whether the value is a written number, or an <c>if</c> that may give one.</summary>
    public static bool MayBe(Expr value) =>
        value is WrittenNumber || (value is Conditional choice && (MayBe(choice.Then) || MayBe(choice.Otherwise)));

    public static Expr Removed(Expr tree)
    {
        ExpressionLimits.CheckStack();
        return tree switch
        {
            WrittenNumber { IfRounded: { } fault } => throw fault(),
            WrittenNumber written => written.Number,
            _ => tree.MapOperands(Removed),
        };
    }

    public override Expr MapOwnOperands(Func<Expr, Expr> map) => new WrittenNumber(map(Number), map(Text), IfRounded);
}
