namespace XPathSql.Translator.Binding;

/// <summary>One side of a comparison, as it was bound and where it was written.</summary>
internal sealed record Comparand(Expr Value, TextSpan Span, bool UsesVariable);

/// <summary>A comparison that is valid in XPath 1.0, but may well not mean what it seems to.</summary>
/// <param name="Operator">The operator, as if <paramref name="Subject"/> stood on the left.</param>
/// <param name="Subject">Where the value that is tested is written.</param>
/// <param name="Other">What it is compared with.</param>
internal abstract record SuspectComparison(Operator Operator, TextSpan Subject, Comparand Other)
{
    /// <summary>Whether the hint depends on the values of a request's variables.</summary>
    public bool NeedsVariables => Other.Value.HasVariable();

    public static IEnumerable<SuspectComparison> Find(Operator op, Comparand left, Comparand right) =>
        Against(op, left, right).Concat(Against(op.Mirrored(), right, left));

    /// <summary>The hint, or null if the comparison is fine with these values.</summary>
    public abstract string? Hint(string expression, IReadOnlyDictionary<string, object>? variables = null);

    protected static string Part(string expression, TextSpan span) => expression[span.Start..span.End];

    private static IEnumerable<SuspectComparison> Against(Operator op, Comparand subject, Comparand other)
    {
        foreach (var item in CompoundValues.Items(other.Value))
        {
            if (item.Type == XPathType.Boolean && subject.Value is { Type: XPathType.NodeSet or XPathType.String, Needs: not 0 })
                yield return new BooleanComparison(op, subject.Span, other with { Value = item }, subject.Value.Type);
            else if (ComparesNumbers(op, subject.Value, item) && (HasText(item) || ConstantNaN.CauseIn(item, null) is not null))
                yield return new NaNComparison(op, subject.Span, other with { Value = item });
        }
    }

    /// <summary>Whether a variable's text goes into the value, which only a request can then judge.</summary>
    private static bool HasText(Expr value) =>
        value is Variable { Type: XPathType.String }
        || (value.Type is not (XPathType.NodeSet or XPathType.Boolean) && value.AnyOperand(HasText));

    private static bool ComparesNumbers(Operator op, Expr left, Expr right)
    {
        bool Either(XPathType type) => left.ResultType == type || right.ResultType == type;
        return !CompoundValues.IsDate(left)
            && !CompoundValues.IsDate(right)
            && (!op.IsEquality() || (Either(XPathType.Number) && !Either(XPathType.Boolean)));
    }
}

/// <summary>A comparison of nodes or a text with a boolean, which tests only whether they are empty.</summary>
internal sealed record BooleanComparison(Operator Operator, TextSpan Subject, Comparand Other, XPathType SubjectType)
    : SuspectComparison(Operator, Subject, Other)
{
    public override string Hint(string expression, IReadOnlyDictionary<string, object>? variables = null)
    {
        var (subject, other) = (Part(expression, Subject), Part(expression, Other.Span));
        var text = other is "true()" or "false()" ? $"'{other[..^2]}'" : $"string({other})";
        return $"comparing {subject} with the boolean {other} tests only whether it "
            + $"{(SubjectType == XPathType.NodeSet ? "exists" : "is empty")}; "
            + $"to test its text, write {subject} {(Operator == Operator.NotEqual ? "!=" : "=")} {text}";
    }
}

/// <summary>A numeric comparison in which one side is always NaN, such as a text that is not a number.</summary>
internal sealed record NaNComparison(Operator Operator, TextSpan Subject, Comparand Other)
    : SuspectComparison(Operator, Subject, Other)
{
    /// <summary>The fault that refuses an update, if the expression itself and not a variable is the cause.</summary>
    public ExpressionFault? Fault(string expression) =>
        !Other.UsesVariable && Explain(expression, null) is var (reason, advice)
            ? new(
                $"the update is refused: {reason}",
                Other.Span,
                $"{advice}; or use {ApiName.Of("QueryOptions.Strict")} to keep XPath 1.0's meaning"
            )
            : null;

    public override string? Hint(string expression, IReadOnlyDictionary<string, object>? variables = null) =>
        Explain(expression, variables) is var (reason, advice) ? $"{reason}; {advice}" : null;

    private (string Reason, string Advice)? Explain(string expression, IReadOnlyDictionary<string, object>? variables)
    {
        if (ConstantNaN.CauseIn(Other.Value, variables) is not { } text)
            return null;

        var symbol = Operator.Symbol();
        var (subject, other) = (Part(expression, Subject), Part(expression, Other.Span));
        var reason =
            other == text
                ? $"{other} without quotes is a subtraction"
                : $"{symbol} compares numbers{(Operator.IsEquality() ? " here" : "")}, and {other} is no number, "
                    + $"so the comparison is {(Operator == Operator.NotEqual ? "always" : "never")} true";
        if (!ConstantNaN.LooksLikeDate(text))
            return (reason, "write a number, such as 12.5, or compare two texts with = or starts-with()");

        var isTime = Dates.Instant(text, DateForm.DateTime) is not null;
        var reader = isTime ? "xs:dateTime" : "xs:date";
        var date =
            !isTime && Dates.Instant(text, DateForm.Date) is null ? "'2024-12-31'"
            : Other.UsesVariable ? other
            : $"'{text}'";
        return (
            reason,
            Other.Value.Type == XPathType.String
                ? $"to compare dates, write {reader}({subject}) {symbol} {reader}({date})"
                : $"to compare dates, put {reader}() around each, and use neither number() nor arithmetic on them"
        );
    }
}
