namespace XPathSql.Translator.Binding;

/// <summary>
/// Builds tests for whether a string was made from a missing or invalid value, which XPath accepts silently. They examine the
/// parts that make up the string, and not those that only select it, such as predicates and the test of an <c>if</c>.
/// </summary>
internal static class ValueFlaws
{
    private static readonly BooleanConstant No = new(false);

    /// <summary>Whether NaN or an infinity is turned into text.</summary>
    public static Expr HasNonFinite(Expr text) =>
        InParts(
            text,
            part =>
                part switch
                {
                    Conversion { To: XPathType.String, Operand: { Type: XPathType.Number } number } => new Not(
                        new Comparison(
                            Operator.Less,
                            new Call(Function.Abs, [number]),
                            new NumberConstant(double.PositiveInfinity)
                        )
                    ),
                    { Type: not XPathType.String } => No,
                    _ => null,
                }
        );

    /// <summary>Whether the string uses a path that selects nothing, an invalid date, or a position that is NaN.</summary>
    public static Expr HasMissing(Expr text) =>
        InParts(
            text,
            part =>
                part switch
                {
                    FirstNode { Type: XPathType.String } first => new Not(new Exists(first.Set)),
                    Gather { Type: XPathType.String } gather => Either(
                        [new Not(new Exists(gather.Set)), InItems(gather, HasMissing)]
                    ),
                    DateReading { To: not null } => new Not(part.As(XPathType.Boolean)),
                    NumberConstant => No,
                    { Type: XPathType.Number } => new Not(
                        new Comparison(Operator.GreaterOrEqual, part, new NumberConstant(double.NegativeInfinity))
                    ),
                    { Type: not XPathType.String } => No,
                    _ => null,
                }
        );

    /// <param name="value">What is searched.</param>
    /// <param name="test">Gives the test for a part, or null to descend into that part.</param>
    private static Expr InParts(Expr value, Func<Expr, Expr?> test)
    {
        ExpressionLimits.CheckStack();
        Expr In(Expr part) => InParts(part, test);
        return test(value)
            ?? value switch
            {
                Call call => Either(call.Arguments.Select(In)),
                Conditional choice when (In(choice.Then), In(choice.Otherwise)) is var (then, otherwise) => then == No
                && otherwise == No
                    ? No
                    : new Conditional(choice.Test, then, otherwise),
                Let let when In(let.Body) is var body => Either(
                    [In(let.Value), body == No ? No : new Let(let.Name, let.Value, body)]
                ),
                Gather gather => InItems(gather, In),
                _ => No,
            };
    }

    private static Expr InItems(Gather gather, Func<Expr, Expr> test) =>
        test(gather.Item) is var inItem && inItem == No ? No
        : gather.How == Gathering.First ? new Gather(Gathering.First, gather.Set, inItem)
        : new Exists(new Filter(gather.Set, [inItem]));

    private static Expr Either(IEnumerable<Expr> tests) => Junction.Of(Operator.Or, [.. tests.Where(test => test != No)]);
}
