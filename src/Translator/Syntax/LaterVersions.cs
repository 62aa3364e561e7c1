namespace XPathSql.Translator.Syntax;

/// <summary>Recognises what people bring from XPath 2.0, XPath 3 and XSLT, so that the error can name it.</summary>
internal static class LaterVersions
{
    public static ExpressionFault Construct(string what, TextSpan span, string? advice = null, string version = "XPath 2.0") =>
        new($"{what} is {version}, not XPath 1.0", span, advice);

    /// <summary>The fault for an addition that strict mode turns off.</summary>
    public static ExpressionFault RefusedWhenStrict(string what, TextSpan span, string version = "XPath 2.0") =>
        Construct(what, span, $"leave out {ApiName.Of("QueryOptions.Strict")}", version);

    /// <summary>The fault for a token found where an operator or a closing bracket belongs, if it is a known one.</summary>
    public static ExpressionFault? Operator(Token token) =>
        token.Kind is not (TokenKind.Name or TokenKind.Symbol)
            ? null
            : token.Text switch
            {
                "eq" => Replaced(token, "="),
                "ne" => Replaced(token, "!="),
                "lt" => Replaced(token, "<"),
                "le" => Replaced(token, "<="),
                "gt" => Replaced(token, ">"),
                "ge" => Replaced(token, ">="),
                "union" => Replaced(token, "|"),
                "idiv" => Replaced(token, "floor(a div b)"),
                "is" => Replaced(token, "count(a | b) = 1"),
                "intersect" or "except" => RefusedWhenStrict($"the operator '{token.Text}'", token.Span),
                "to" or "instance" or "treat" or "cast" or "castable" or "<<" or ">>" => Construct(
                    $"the operator '{token.Text}'",
                    token.Span
                ),
                "(:" => Construct("a comment", token.Span),
                "||" => Construct("the operator '||'", token.Span, "write concat(a, b), or 'or'", "XPath 3"),
                "!" or "=>" => Construct($"the operator '{token.Text}'", token.Span, version: "XPath 3"),
                "==" => new("unexpected '=='", token.Span, "write ="),
                "&&" => new("unexpected '&&'", token.Span, "write and"),
                _ => null,
            };

    /// <summary>The fault for a call of a function that XPath 1.0 lacks, if it is a known one.</summary>
    public static ExpressionFault? Function(string name, TextSpan span) =>
        name switch
        {
            "xs:date" or "xs:dateTime" => null,
            "element" or "attribute" or "document-node" or "schema-element" or "schema-attribute" or "item" => Construct(
                $"the kind test {name}()",
                span
            ),
            "base-uri"
            or "codepoint-equal"
            or "codepoints-to-string"
            or "collection"
            or "compare"
            or "current-date"
            or "current-dateTime"
            or "current-time"
            or "data"
            or "dateTime"
            or "day-from-date"
            or "deep-equal"
            or "doc"
            or "doc-available"
            or "document-uri"
            or "encode-for-uri"
            or "error"
            or "escape-html-uri"
            or "exactly-one"
            or "idref"
            or "in-scope-prefixes"
            or "index-of"
            or "insert-before"
            or "iri-to-uri"
            or "month-from-date"
            or "month-from-dateTime"
            or "namespace-uri-for-prefix"
            or "nilled"
            or "node-name"
            or "normalize-unicode"
            or "one-or-more"
            or "QName"
            or "remove"
            or "resolve-uri"
            or "reverse"
            or "root"
            or "round-half-to-even"
            or "string-to-codepoints"
            or "subsequence"
            or "tokenize"
            or "trace"
            or "unordered"
            or "year-from-date"
            or "year-from-dateTime"
            or "zero-or-one" => Construct($"{name}()", span),
            "head" or "tail" or "path" or "sort" or "has-children" or "innermost" or "outermost" => Construct(
                $"{name}()",
                span,
                version: "XPath 3"
            ),
            "document" or "key" or "format-number" or "system-property" => Construct($"{name}()", span, version: "XSLT"),
            _ when name.StartsWith("xs:", StringComparison.Ordinal) || name.StartsWith("fn:", StringComparison.Ordinal) =>
                Construct($"{name}()", span),
            _ => null,
        };

    private static ExpressionFault Replaced(Token token, string replacement) =>
        Construct($"the operator '{token.Text}'", token.Span, $"write {replacement}");
}
