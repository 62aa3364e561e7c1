namespace XPathSql.Translator.Binding;

/// <summary>
/// A variable that is a number with a text of its own: a decimal with its scale, or a whole number that a double would round.
/// Turning it into a string gives that text. Any that is left when binding ends is a plain number.
/// </summary>
/// <param name="Number">The nearest double.</param>
/// <param name="Text">All its digits.</param>
/// <param name="IfRounded">What to report if it is used as a double.</param>
internal sealed record WrittenNumber(Expr Number, Expr Text, Func<ExpressionFault>? IfRounded)
    : Expr(XPathType.Number, Needs.Nothing)
{
    /// <summary>Whether it is one, or may be one by an <c>if</c>.</summary>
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
