using System.Buffers;
using System.Text;
using System.Xml;

namespace XPathSql.Shredder;

/// <summary>
/// Finds the name characters that are new in the fifth edition of XML 1.0. The parser follows the fourth edition and refuses
/// them, and the user should be told why.
/// </summary>
internal static class FifthEditionNames
{
    public static string Refusal(int code) =>
        $"A name has {(code is >= 0xD800 and < 0xDC00 ? "a character beyond U+FFFF" : $"the character U+{code:X4}")}, "
        + "which only the fifth edition of XML 1.0 allows there. Names are limited to those of the fourth edition: rename it."
        + (code == 0xFFFD ? $" If it stands for bytes in another encoding, name that with {Decoding.Encodings.Option}." : "");

    /// <summary>The first character of the text, if only the fifth edition allows it in a name.</summary>
    public static int? CharacterAtStart(ReadOnlySpan<char> text, bool isFirst) =>
        Rune.DecodeFromUtf16(text, out var first, out _) == OperationStatus.Done && IsNewCharacter(first.Value, isFirst)
            ? first.Value
            : null;

    /// <summary>The length of the name that the text begins with, by the rules of the fifth edition.</summary>
    public static int LengthOfName(ReadOnlySpan<char> text)
    {
        var length = 0;
        while (length < text.Length)
        {
            if (length == 0 ? text[0] == ':' || XmlConvert.IsStartNCNameChar(text[0]) : XmlNames.IsNameCharacter(text[length]))
                length++;
            else if (CharacterAtStart(text[length..], isFirst: length == 0) is { } code)
                length += code > char.MaxValue ? 2 : 1;
            else
                break;
        }

        return length;
    }

    /// <summary>The first new character in the name of any entity reference in the text.</summary>
    public static int? FindInReferences(ReadOnlySpan<char> text)
    {
        while (text.IndexOf('&') is >= 0 and var start)
        {
            text = text[(start + 1)..];
            var name = text[..LengthOfName(text)];
            if (text[name.Length..] is [';', ..] && FindInName(name) is { } code)
                return code;
        }

        return null;
    }

    /// <summary>The first character that only the fifth edition allows, if the text is a name by that edition.</summary>
    public static int? FindInName(ReadOnlySpan<char> name)
    {
        if (Ascii.IsValid(name) || LengthOfName(name) < name.Length)
            return null;
        for (var at = 0; at < name.Length; at++)
        {
            if (CharacterAtStart(name[at..], isFirst: at == 0) is { } code)
                return code;
        }

        return null;
    }

    /// <summary>
    /// Whether the fifth edition of XML 1.0 allows it in a name, where the fourth, which the parser follows, does not.
    /// </summary>
    public static bool IsNewCharacter(int code, bool isFirst) =>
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
