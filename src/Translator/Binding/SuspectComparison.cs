using XPathSql.Translator.Rewrites;

namespace XPathSql.Translator.Binding;

/// <summary>One side of a comparison, as it was bound and where it was written.</summary>
internal sealed record Comparand(Expr Value, TextSpan Span, bool UsesVariable);

/// <summary>A comparison that is valid in XPath 1.0, but may well not mean what it seems to.</summary>
/// <param name="Operator">As if <paramref name="Subject"/> stood on the left.</param>
/// <param name="Subject">Where the value that is tested is written.</param>
/// <param name="Other">What it is compared with.</param>
internal abstract record SuspectComparison(Operator Operator, TextSpan Subject, Comparand Other)
{
    /// <summary>Whether it takes a request's variables to tell if a hint is due.</summary>
    public bool NeedsVariables => HasVariable(Other.Value);

    public static IEnumerable<SuspectComparison> Find(Operator op, Comparand left, Comparand right) =>
        Against(op, left, right).Concat(Against(op.Mirrored(), right, left));

    /// <summary>Null if all is well with it, given these values.</summary>
    public abstract string? Hint(string expression, IReadOnlyDictionary<string, object>? variables = null);

    protected static string Part(string expression, TextSpan span) => expression[span.Start..span.End];

    private static bool HasVariable(Expr value) => value is Variable || value.AnyOperand(HasVariable);

    private static IEnumerable<SuspectComparison> Against(Operator op, Comparand subject, Comparand other)
    {
        foreach (var item in CompoundValues.Items(other.Value))
        {
            if (item.Type == XPathType.Boolean && subject.Value is { Type: XPathType.NodeSet or XPathType.String, Needs: not 0 })
                yield return new BooleanComparison(op, subject.Span, other with { Value = item }, subject.Value.Type);
            else if (!op.IsEquality() && !CompoundValues.IsDate(subject.Value) && TextOrdering.MayBeNoNumber(item))
                yield return new TextOrdering(op, subject.Span, other with { Value = item });
        }
    }
}

/// <summary>Nodes or a text against a boolean, which asks only whether there are any.</summary>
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

/// <summary><c>&lt;</c> and its kin against a fixed text. They compare numbers, so any other text makes them false.</summary>
internal sealed record TextOrdering(Operator Operator, TextSpan Subject, Comparand Other)
    : SuspectComparison(Operator, Subject, Other)
{
    /// <summary>The fault to report where it must not pass, if the expression itself has the text.</summary>
    public ExpressionFault? Fault(string expression) =>
        !Other.UsesVariable && Explain(expression, null) is var (reason, advice)
            ? new(
                $"the update is refused: {reason}",
                Other.Span,
                $"{advice}; or use {ApiName.Of("QueryOptions.Strict")} to keep XPath 1.0's meaning"
            )
            : null;

    public static bool MayBeNoNumber(Expr value) =>
        value.Type == XPathType.String && !CompoundValues.IsDate(value) && FoldConstants.CanFold(value);

    public override string? Hint(string expression, IReadOnlyDictionary<string, object>? variables = null) =>
        Explain(expression, variables) is var (reason, advice) ? $"{reason}; {advice}" : null;

    private (string Reason, string Advice)? Explain(string expression, IReadOnlyDictionary<string, object>? variables)
    {
        Expr Filled(Expr part) =>
            part is Variable { Name: var name } && variables is not null
                ? Binder.Constant(variables[name])
                : part.MapOperands(Filled);
        if (
            FoldConstants.Folded(Filled(Other.Value)) is not StringConstant { Value: var text }
            || !double.IsNaN(XPathNumber.Parse(text))
        )
            return null;

        var symbol =
            (Operator is Operator.Less or Operator.LessOrEqual ? "<" : ">")
            + (Operator is Operator.Less or Operator.Greater ? "" : "=");
        var (subject, other) = (Part(expression, Subject), Part(expression, Other.Span));
        var isTime = Dates.Instant(text, DateForm.DateTime) is not null;
        var reader = isTime ? "xs:dateTime" : "xs:date";
        var date =
            isTime || Dates.Instant(text, DateForm.Date) is not null
                ? Other.UsesVariable
                    ? other
                    : $"'{text}'"
                : "'2024-12-31'";
        return (
            other == text
                ? $"{other} without quotes is a subtraction"
                : $"{symbol} compares numbers, and {other} is no number, so the comparison is never true",
            $"to compare dates, write {reader}({subject}) {symbol} {reader}({date})"
        );
    }
}
