using System.Text;

namespace XPathSql.Shredder.Decoding;

/// <summary>
/// A part of ISO 8859 that .NET lacks. It decodes as ISO 8859-1 and has its own code page number, under which corrections.txt
/// lists the differences.
/// </summary>
internal sealed class IsoPart(int part) : Encoding(PageOfPartZero + part)
{
    private const int PageOfPartZero = 28590;

    public override string WebName => $"iso-8859-{part}";

    public override bool IsSingleByte => true;

    /// <summary>Takes a name in lower case, with only its letters and digits.</summary>
    public static IsoPart? Named(string name) =>
        name switch
        {
            "iso885910" or "iso8859101992" or "latin6" or "l6" or "isoir157" or "csisolatin6" => new(10),
            "iso885914" or "iso8859141998" or "latin8" or "l8" or "isoir199" or "isoceltic" => new(14),
            "iso885916" or "iso8859162001" or "latin10" or "l10" or "isoir226" => new(16),
            _ => null,
        };

    public override int GetCharCount(byte[] bytes, int index, int count) => count;

    public override int GetMaxCharCount(int byteCount) => byteCount;

    public override int GetChars(byte[] bytes, int byteIndex, int byteCount, char[] chars, int charIndex) =>
        Latin1.GetChars(bytes, byteIndex, byteCount, chars, charIndex);

    public override int GetByteCount(char[] chars, int index, int count) => throw new NotSupportedException();

    public override int GetMaxByteCount(int charCount) => throw new NotSupportedException();

    public override int GetBytes(char[] chars, int charIndex, int charCount, byte[] bytes, int byteIndex) =>
        throw new NotSupportedException();
}
