using System.Xml;

namespace XPathSql.Shredder;

/// <summary>The names and character classes that XML fixes.</summary>
internal static class XmlNames
{
    public const string XmlUri = "http://www.w3.org/XML/1998/namespace";
    public const string XmlnsUri = "http://www.w3.org/2000/xmlns/";
    public const string SchemaInstanceUri = "http://www.w3.org/2001/XMLSchema-instance";
    public const string Whitespace = " \t\r\n";

    public static bool IsWhitespace(int character) => character is ' ' or '\t' or '\r' or '\n';

    public static bool IsNameCharacter(char character) => character == ':' || XmlConvert.IsNCNameChar(character);

    public static bool IsLocalName(ReadOnlySpan<char> text)
    {
        foreach (var character in text)
        {
            if (!XmlConvert.IsNCNameChar(character))
                return false;
        }

        return !text.IsEmpty && XmlConvert.IsStartNCNameChar(text[0]);
    }

    /// <summary>Half a surrogate pair counts as allowed.</summary>
    public static bool HasForbidden(ReadOnlySpan<char> text)
    {
        foreach (var character in text)
        {
            if (!XmlConvert.IsXmlChar(character) && !char.IsSurrogate(character))
                return true;
        }

        return false;
    }

    public static bool IsPredefinedEntity(ReadOnlySpan<char> name) => name is "lt" or "gt" or "amp" or "apos" or "quot";

    /// <summary>
    /// Whether the fifth edition of XML 1.0 allows it in a name, where the fourth, which the parser follows, does not.
    /// </summary>
    public static bool IsLaterNameCharacter(int code, bool isFirst) =>
        code switch
        {
            <= char.MaxValue when (isFirst ? XmlConvert.IsStartNCNameChar((char)code) : XmlConvert.IsNCNameChar((char)code)) =>
                false,
            (>= 0x300 and <= 0x36F) or 0x203F or 0x2040 => !isFirst,
            0xD7 or 0xF7 or 0x37E => false,
            (>= 0xC0 and <= 0x1FFF) or 0x200C or 0x200D or (>= 0x2070 and <= 0x218F) or (>= 0x2C00 and <= 0x2FEF) => true,
            (>= 0x3001 and <= 0xDB7F) or (>= 0xF900 and <= 0xFDCF) or (>= 0xFDF0 and <= 0xFFFD) or (>= 0x10000 and <= 0xEFFFF) =>
                true,
            _ => false,
        };
}
