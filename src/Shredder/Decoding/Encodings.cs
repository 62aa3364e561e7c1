using System.Globalization;
using System.Text;

namespace XPathSql.Shredder.Decoding;

/// <summary>Finds encodings by name, without registering a provider in the caller's process.</summary>
internal static class Encodings
{
    /// <summary>Replaces bytes that do not decode. XML forbids it, so the parser reports their exact position.</summary>
    public const char Undecodable = '\uFFFF';

    private static readonly DecoderFallback Fallback = new DecoderReplacementFallback(Undecodable.ToString());

    public static Encoding Utf8 { get; } = Strict(Encoding.UTF8);

    /// <summary>The option that names an encoding, as a message should call it.</summary>
    public static string Option => ApiName.Of("LoadOptions.EncodingName");

    public static string OptionFor(string name) => ApiName.Of("LoadOptions.EncodingName = {0}", name);

    public static Encoding? Find(string name) =>
        name.Equals("utf-8", StringComparison.OrdinalIgnoreCase) ? Utf8
        : (Lookup(name) ?? LookupLoosely(name)) is { } named && Supported(named) is { } encoding ? Strict(encoding)
        : null;

    /// <summary>UTF-16 and UTF-32, in which the characters of markup are not single bytes.</summary>
    public static bool IsWide(this Encoding encoding) => encoding is UnicodeEncoding or UTF32Encoding;

    public static bool IsLegacy(this Encoding encoding) => encoding is not UTF8Encoding && !encoding.IsWide();

    public static Decoder DecoderFor(Encoding encoding) =>
        !encoding.IsLegacy() ? encoding.GetDecoder()
        : encoding.CodePage == Iso2022JpDecoder.Page
            ? new Iso2022JpDecoder(CodePage.Of(Strict(CodePagesEncodingProvider.Instance.GetEncoding(CodePage.EucJp)!)))
        : new CodePageDecoder(CodePage.Of(encoding));

    private static Encoding? Supported(Encoding named) =>
        !named.IsLegacy() ? named
        : CodePage.PageToDecode(named.CodePage) is not { } page ? null
        : page == named.CodePage ? named
        : CodePagesEncodingProvider.Instance.GetEncoding(page);

    private static Encoding Strict(Encoding encoding)
    {
        var strict = (Encoding)encoding.Clone();
        strict.DecoderFallback = Fallback;
        return strict;
    }

    private static Encoding? ByNumber(int page) =>
        page == Encoding.UTF8.CodePage ? Encoding.UTF8 : CodePagesEncodingProvider.Instance.GetEncoding(page);

    private static Encoding? Lookup(string name)
    {
        try
        {
            return CodePagesEncodingProvider.Instance.GetEncoding(name) ?? Encoding.GetEncoding(name);
        }
        catch (Exception error) when (error is ArgumentException or NotSupportedException)
        {
            return null;
        }
    }

    /// <summary>The spellings of Java, Python and iconv, such as UTF8, Cp1252 and ISO8859_15.</summary>
    private static Encoding? LookupLoosely(string name)
    {
        var plain = string.Concat(name.Where(char.IsAsciiLetterOrDigit)).ToLowerInvariant();
        if (IsoPart.Named(plain) is { } lacking)
            return lacking;
        var digits = plain.AsSpan().IndexOfAnyInRange('0', '9');
        return (digits < 0 ? (plain, "") : (plain[..digits], plain[digits..])) switch
        {
            ("utf", "8sig" or "8bom") => Encoding.UTF8,
            ("utf", var form) => Lookup($"utf-{form}"),
            ("iso", ['8', '8', '5', '9', .. var part]) => Lookup($"iso-8859-{part}"),
            ("cp" or "windows" or "win" or "ms" or "ibm" or "", var number)
                when ushort.TryParse(number, CultureInfo.InvariantCulture, out var page) && page > 0 => ByNumber(page),
            ("macroman", "") => Lookup("macintosh"),
            ("windows", "31j") or ("shiftjis", "") => Lookup("shift_jis"),
            _ => Lookup(plain) ?? Lookup(name.Replace('_', '-')),
        };
    }
}
