namespace XPathSql.Translator.Binding;

/// <summary>An expression that has been parsed and checked, and needs only a store to be planned for.</summary>
internal sealed record BoundExpression(string Text, Expr Tree, IReadOnlyList<NameUse> Names)
{
    /// <summary>The place of a regular expression that depends on the document, if there is one.</summary>
    public TextSpan? ComputedPattern { get; init; }

    /// <summary>Its comparisons that may need a hint.</summary>
    public IReadOnlyList<SuspectComparison> Suspects { get; init; } = [];
}
