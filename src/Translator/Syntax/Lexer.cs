using System.Xml;

namespace XPathSql.Translator.Syntax;

internal sealed class Lexer(string text)
{
    // Longest first. Some belong to later versions of XPath, and are read so that the parser can name them.
    private static readonly string[] Symbols =
    [
        "//",
        "::",
        "..",
        "!=",
        "<=",
        ">=",
        "<<",
        ">>",
        "||",
        "=>",
        "==",
        "&&",
        "(:",
        "/",
        "(",
        ")",
        "[",
        "]",
        ".",
        "@",
        ",",
        "|",
        "+",
        "-",
        "=",
        "<",
        ">",
        "!",
    ];

    private int _next;

    public Token Read()
    {
        while (At(_next) is ' ' or '\t' or '\r' or '\n')
            _next++;
        var start = _next;
        if (start == text.Length)
            return new(TokenKind.End, "", new(start, 0));

        var first = text[start];
        if (first is '"' or '\'')
            return ReadLiteral(start);
        if (char.IsAsciiDigit(first) || (first == '.' && char.IsAsciiDigit(At(start + 1))))
            return ReadNumber(start);
        if (first == '$')
            return ReadVariable(start);
        if (first == '*' || StartsName(start))
            return Take(TokenKind.Name, start, EndOfQualifiedName(start));
        foreach (var symbol in Symbols)
        {
            if (text.AsSpan(start).StartsWith(symbol, StringComparison.Ordinal))
                return Take(TokenKind.Symbol, start, start + symbol.Length);
        }

        var advice = first is '\u2018' or '\u2019' or '\u201C' or '\u201D' ? "use straight quotes, ' or \"" : null;
        throw new ExpressionFault($"unexpected character {Describe(first)}", new(start, 1), advice);
    }

    /// <summary>The index of the first character that XML forbids, and that no document can therefore hold, or -1.</summary>
    public static int IndexOfForbidden(ReadOnlySpan<char> value)
    {
        for (var i = 0; i < value.Length; i++)
        {
            if (i + 1 < value.Length && char.IsSurrogatePair(value[i], value[i + 1]))
                i++;
            else if (!XmlConvert.IsXmlChar(value[i]))
                return i;
        }

        return -1;
    }

    public static string Describe(char character) =>
        char.IsControl(character) || char.IsSurrogate(character) || char.IsWhiteSpace(character) || character >= 0xFEFF
            ? $"U+{(int)character:X4}"
            : $"'{character}'";

    private Token ReadLiteral(int start)
    {
        var close = text.IndexOf(text[start], start + 1);
        if (close < 0)
            throw new ExpressionFault($"expected a closing {text[start]} for the string that starts", new(start, 1));
        var value = text[(start + 1)..close];
        if (IndexOfForbidden(value) is >= 0 and var index)
            throw new ExpressionFault($"{Describe(value[index])} is not an XML character", new(start + 1 + index, 1));
        return Take(TokenKind.Literal, start, close + 1) with { Text = value };
    }

    private Token ReadNumber(int start)
    {
        var end = EndOfDigits(start);
        if (At(end) == '.')
            end = EndOfDigits(end + 1);
        var exponent = At(end + 1) is '+' or '-' ? end + 2 : end + 1;
        if (At(end) is 'e' or 'E' && char.IsAsciiDigit(At(exponent)))
            throw LaterVersions.Construct("a number with an exponent", new(start, EndOfDigits(exponent) - start));
        return Take(TokenKind.Number, start, end);
    }

    private Token ReadVariable(int start)
    {
        if (!StartsName(start + 1))
            throw new ExpressionFault("expected a variable name after '$'", new(start + 1, 1));
        var token = Take(TokenKind.Variable, start, EndOfQualifiedName(start + 1));
        return token with { Text = token.Text[1..] };
    }

    private int EndOfQualifiedName(int start)
    {
        var wildcard = text[start] == '*';
        var end = wildcard ? start + 1 : EndOfName(start);
        if (At(end) != ':')
            return end;
        if (StartsName(end + 1))
            return EndOfName(end + 1);
        return !wildcard && At(end + 1) == '*' ? end + 2 : end;
    }

    private bool StartsName(int index) => XmlConvert.IsStartNCNameChar(At(index));

    private int EndOfName(int index)
    {
        while (XmlConvert.IsNCNameChar(At(index)))
            index++;
        return index;
    }

    private int EndOfDigits(int index)
    {
        while (char.IsAsciiDigit(At(index)))
            index++;
        return index;
    }

    private char At(int index) => index < text.Length ? text[index] : '\0';

    private Token Take(TokenKind kind, int start, int end)
    {
        _next = end;
        return new(kind, text[start..end], new(start, end - start));
    }
}
