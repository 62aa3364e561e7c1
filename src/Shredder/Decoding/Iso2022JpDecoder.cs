namespace XPathSql.Shredder.Decoding;

/// <summary>ISO-2022-JP, which has EUC-JP's characters behind escape sequences.</summary>
internal sealed class Iso2022JpDecoder(CodePage eucJp) : SequenceDecoder
{
    public const int Page = 50220;
    private const byte Escape = 0x1B;

    /// <summary>The current character set: the last byte of its escape sequence, or <c>$</c> for both kanji sets.</summary>
    private char set = 'B';

    protected override (string Text, int Length) Next(ReadOnlySpan<byte> bytes)
    {
        if (
            bytes is [Escape, var kind, var last, ..]
            && ((char)kind, (char)last) is ('(', 'B' or 'J' or 'I') or ('$', '@' or 'B')
        )
        {
            set = (char)(kind == '$' ? kind : last);
            return ("", 3);
        }

        return (set, bytes[0]) switch
        {
            (_, Escape) when bytes.Length < 3 => ("", 0),
            (_, Escape or 0x0E or 0x0F or > 0x7F) => (CodePage.Invalid, 1),
            ('J', (byte)'\\') => ("¥", 1),
            ('J', (byte)'~') => ("‾", 1),
            ('B' or 'J', _) => (eucJp.Decode(bytes[..1]), 1),
            ('I', > 0x20 and < 0x60) => (eucJp.Decode([0x8E, (byte)(bytes[0] | 0x80)]), 1),
            ('$', > 0x20 and < 0x7F) when bytes.Length < 2 => ("", 0),
            ('$', > 0x20 and < 0x7F) when bytes[1] is > 0x20 and < 0x7F => (
                eucJp.Decode([(byte)(bytes[0] | 0x80), (byte)(bytes[1] | 0x80)]),
                2
            ),
            _ => (CodePage.Invalid, 1),
        };
    }
}
