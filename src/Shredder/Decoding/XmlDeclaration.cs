using System.Buffers;

namespace XPathSql.Shredder.Decoding;

/// <summary>Reads <c>&lt;?xml … ?&gt;</c> ahead of the parser. Checking its grammar is left to the parser.</summary>
internal static class XmlDeclaration
{
    private static readonly SearchValues<char> InName = SearchValues.Create(XmlNames.AsciiLettersAndDigits + "._-");

    public static bool Begins(ReadOnlySpan<char> text) =>
        text.StartsWith("<?xml") && text.Length > 5 && XmlNames.IsWhitespace(text[5]);

    /// <summary>A fault in the version or the encoding name. The parser does not check these strictly.</summary>
    public static string? FaultIn(ReadOnlySpan<char> text)
    {
        var version = text[ValueOf("version", text)];
        var encoding = text[ValueOf("encoding", text)];
        return !version.IsEmpty && (version is not ['1', '.', _, ..] || version[2..].ContainsAnyExceptInRange('0', '9'))
                ? "its version is not 1. and digits"
            : !encoding.IsEmpty && (!char.IsAsciiLetter(encoding[0]) || encoding.ContainsAnyExcept(InName))
                ? "its encoding is not a name"
            : null;
    }

    /// <summary>Where the value of a pseudo-attribute is, between its quotes; an empty range if it is absent.</summary>
    public static Range ValueOf(string name, ReadOnlySpan<char> text)
    {
        if (!Begins(text) || text.IndexOf('>') is not (> 0 and var end) || text[..end].IndexOf(name) is not (> 0 and var at))
            return default;
        var rest = text[(at + name.Length)..end].TrimStart(" \t\r\n=");
        var start = end - rest.Length + 1;
        return rest is ['"' or '\'', .. var value] && value.IndexOf(rest[0]) is > 0 and var length
            ? start..(start + length)
            : default;
    }
}
