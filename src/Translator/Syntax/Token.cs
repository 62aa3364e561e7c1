namespace XPathSql.Translator.Syntax;

internal enum TokenKind
{
    End,
    Symbol,
    Number,
    Literal,
    Variable,

    /// <summary>
    /// A name, <c>*</c>, <c>p:*</c> or <c>*:name</c>. The parser knows from its place whether it is an operator.
    /// </summary>
    Name,
}

internal readonly record struct Token(TokenKind Kind, string Text, TextSpan Span)
{
    public bool Is(string symbol) => Kind == TokenKind.Symbol && Text == symbol;
}
