namespace XPathSql.Translator;

/// <summary>A part of the expression's text, in UTF-16 units.</summary>
internal readonly record struct TextSpan(int Start, int Length)
{
    public int End => Start + Length;

    public TextSpan Through(TextSpan last) => new(Start, last.End - Start);
}

/// <summary>Something wrong with an expression. The message does not repeat the position.</summary>
internal sealed class ExpressionFault(string message, TextSpan span, string? advice = null) : Exception(message)
{
    public TextSpan Span { get; } = span;

    /// <summary>What to write or pass instead, where that is known.</summary>
    public string? Advice { get; } = advice;
}
