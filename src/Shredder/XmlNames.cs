using System.Buffers;
using System.Xml;

namespace XPathSql.Shredder;

/// <summary>The names and character classes that XML fixes.</summary>
internal static class XmlNames
{
    public const string XmlUri = "http://www.w3.org/XML/1998/namespace";
    public const string XmlnsUri = "http://www.w3.org/2000/xmlns/";
    public const string SchemaInstanceUri = "http://www.w3.org/2001/XMLSchema-instance";
    public const string Whitespace = " \t\r\n";
    public const string AsciiLettersAndDigits = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789";

    /// <summary>The characters that XML forbids. Surrogates are not listed, so an unpaired one is left to the parser.</summary>
    public static SearchValues<char> Forbidden { get; } =
        SearchValues.Create(
            [.. Enumerable.Range(0, ' ').Where(code => !IsWhitespace(code)).Select(code => (char)code), '\uFFFE', '\uFFFF']
        );

    public static bool IsWhitespace(int character) => character is ' ' or '\t' or '\r' or '\n';

    public static bool IsAllowed(int code) =>
        code is > char.MaxValue and <= 0x10FFFF || (code is >= 0 and <= char.MaxValue && XmlConvert.IsXmlChar((char)code));

    public static bool IsNameCharacter(char character) => character == ':' || XmlConvert.IsNCNameChar(character);

    /// <summary>The length of the run of name characters that the text starts with.</summary>
    public static int CountNameCharacters(ReadOnlySpan<char> text)
    {
        var length = 0;
        while (length < text.Length && IsNameCharacter(text[length]))
            length++;
        return length;
    }

    public static bool IsLocalName(ReadOnlySpan<char> text) =>
        !text.IsEmpty && XmlConvert.IsStartNCNameChar(text[0]) && CountNameCharacters(text) == text.Length && !text.Contains(':');

    public static bool HasForbidden(ReadOnlySpan<char> text) => text.ContainsAny(Forbidden);

    public static bool IsPredefinedEntity(ReadOnlySpan<char> name) => name is "lt" or "gt" or "amp" or "apos" or "quot";
}
