using System.Text;
using System.Text.Unicode;

namespace XPathSql.Shredder.Sources;

/// <summary>The fields of a tar header, which are in the same places in the V7, ustar, pax and GNU formats.</summary>
internal readonly ref struct TarHeader(ReadOnlySpan<byte> block)
{
    public const int Length = 512;

    private static readonly Range Checksum = 148..156;

    private readonly ReadOnlySpan<byte> block = block;

    public char Type => (char)block[156];

    public long? Size => Number(block[124..136]);

    /// <summary>Only ustar and pax have a prefix. GNU keeps other fields in its place.</summary>
    public string Name =>
        block[257..].StartsWith("ustar\0"u8) && block[345] != 0
            ? $"{Text(block[345..500])}/{Text(block[..100])}"
            : Text(block[..100]);

    public string LinkName => Text(block[157..257]);

    /// <summary>V7 headers and GNU volume labels have no magic number.</summary>
    public bool HasMagic => block.Length > 262 && block[257..].StartsWith("ustar"u8) && block[262] is 0 or (byte)' ';

    /// <summary>Some old programs add the bytes up as signed numbers.</summary>
    public bool HasRightChecksum
    {
        get
        {
            if (block.Length < Length || Number(block[Checksum]) is not (> 0 and var stated))
                return false;
            var (unsigned, signed) = (0, 0);
            for (var at = 0; at < Length; at++)
            {
                var next = at >= Checksum.Start.Value && at < Checksum.End.Value ? (byte)' ' : block[at];
                (unsigned, signed) = (unsigned + next, signed + (sbyte)next);
            }

            return stated == unsigned || stated == signed;
        }
    }

    /// <summary>A name that is not UTF-8 is read as ISO 8859-1, which keeps different names apart.</summary>
    public static string Text(ReadOnlySpan<byte> field)
    {
        var text = field.IndexOf((byte)0) is >= 0 and var end ? field[..end] : field;
        return (Utf8.IsValid(text) ? Encoding.UTF8 : Encoding.Latin1).GetString(text);
    }

    /// <summary>Octal digits, or base 256 after a first byte of 0x80. Null if it is neither.</summary>
    public static long? Number(ReadOnlySpan<byte> field)
    {
        var isBinary = field[0] == 0x80;
        var value = 0L;
        foreach (var digit in isBinary ? field[1..] : field.Trim(" \0"u8))
        {
            if (value >> 54 != 0 || !(isBinary || digit is >= (byte)'0' and <= (byte)'7'))
                return null;
            value = isBinary ? (value << 8) | digit : (value << 3) | (digit & 7L);
        }

        return value;
    }
}
