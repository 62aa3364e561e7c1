using System.Buffers;
using System.Text;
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

    /// <summary>The first character of the text, if only the fifth edition allows it in a name.</summary>
    public static int? LaterNameCharacter(ReadOnlySpan<char> text, bool isFirst) =>
        Rune.DecodeFromUtf16(text, out var first, out _) == OperationStatus.Done && IsLaterNameCharacter(first.Value, isFirst)
            ? first.Value
            : null;

    /// <summary>The length of the name that the text begins with, by the rules of the fifth edition.</summary>
    public static int LengthOfLaterName(ReadOnlySpan<char> text)
    {
        var length = 0;
        while (length < text.Length)
        {
            if (length == 0 ? text[0] == ':' || XmlConvert.IsStartNCNameChar(text[0]) : IsNameCharacter(text[length]))
                length++;
            else if (LaterNameCharacter(text[length..], isFirst: length == 0) is { } code)
                length += code > char.MaxValue ? 2 : 1;
            else
                break;
        }

        return length;
    }

    /// <summary>The first character in the name of an entity reference that only the fifth edition allows.</summary>
    public static int? LaterCharacterInReference(ReadOnlySpan<char> text)
    {
        while (text.IndexOf('&') is >= 0 and var start)
        {
            text = text[(start + 1)..];
            var name = text[..LengthOfLaterName(text)];
            if (text[name.Length..] is [';', ..] && LaterCharacterIn(name) is { } code)
                return code;
        }

        return null;
    }

    /// <summary>The first character that only the fifth edition allows, if the text is a name by that edition.</summary>
    public static int? LaterCharacterIn(ReadOnlySpan<char> name)
    {
        if (Ascii.IsValid(name) || LengthOfLaterName(name) < name.Length)
            return null;
        for (var at = 0; at < name.Length; at++)
        {
            if (LaterNameCharacter(name[at..], isFirst: at == 0) is { } code)
                return code;
        }

        return null;
    }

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
