using System.Collections.Concurrent;
using System.Globalization;
using System.Text;

namespace XPathSql.Shredder.Decoding;

/// <summary>
/// What the byte sequences of a legacy encoding stand for: .NET's table, with the corrections in corrections.txt. Every sequence
/// of each page here has been compared with an independent decoder.
/// </summary>
internal sealed class CodePage
{
    public const int EucJp = 51932;
    private const int ShiftJis = 932;
    private const int Gb18030 = 54936;

    private static readonly int[] SingleByte =
    [
        .. (int[])[37, 437, 500, 708, 720, 737, 775, 850, 852, 855, 857, 858, 869, 870, 874, 875, 1026, 1047, 10000, 10006],
        .. (int[])[10007, 10010, 10029, 10079, 10081, 10082, 20106, 20107, 20108, 20127, 20273, 20277, 20278, 20280, 20284],
        .. (int[])[20285, 20290, 20297, 20420, 20423, 20424, 20838, 20866, 20871, 20880, 20905, 21025, 21866, 28603, 28605],
        .. (int[])[28600, 28604, 28606],
        .. Enumerable.Range(860, 7),
        .. Enumerable.Range(1140, 10),
        .. Enumerable.Range(1250, 9),
        .. Enumerable.Range(28591, 9),
    ];

    private static readonly ConcurrentDictionary<int, CodePage> Loaded = [];

    private readonly Encoding encoding;

    /// <summary>The text of each one-byte or two-byte sequence, by its value. It is filled on demand.</summary>
    private readonly string?[] known;
    private readonly Dictionary<uint, string> longer = [];

    private CodePage(Encoding encoding)
    {
        (this.encoding, known) = (encoding, new string?[encoding.IsSingleByte ? 1 << 8 : 1 << 16]);
        using var lines = new StreamReader(typeof(CodePage).Assembly.GetManifestResourceStream("corrections.txt")!);
        var start = FormattableString.Invariant($"{encoding.CodePage} ");
        while (lines.ReadLine() is { } line)
        {
            if (!line.StartsWith(start, StringComparison.Ordinal) || line.Split(' ') is not [_, var first, .. var values])
                continue;
            var key = (uint)Hex(first);
            foreach (var value in values)
            {
                var text =
                    value == "-" ? Invalid : string.Concat(value.Split('+').Select(code => char.ConvertFromUtf32(Hex(code))));
                if (key < known.Length)
                    known[key++] = text;
                else
                    longer[key++] = text;
            }
        }
    }

    public static string Invalid { get; } = $"{Encodings.Undecodable}";

    /// <summary>
    /// The code page to decode a file with. As in browsers, that is often a superset of the declared one. Null if the page has
    /// not been checked against an independent decoder.
    /// </summary>
    public static int? PageToDecode(int page) =>
        page switch
        {
            936 or 20936 or 50227 or 51936 => Gb18030,
            20949 or 51949 => 949,
            20932 => EucJp,
            38598 => 28598,
            10017 => 10007,
            50221 or 50222 => Iso2022JpDecoder.Page,
            ShiftJis or 949 or 950 or 1361 or EucJp or Gb18030 or Iso2022JpDecoder.Page => page,
            _ => SingleByte.Contains(page) ? page : null,
        };

    public static CodePage Of(Encoding encoding) => Loaded.GetOrAdd(encoding.CodePage, _ => new(encoding));

    /// <summary>The length of the sequence that starts here. It may exceed the bytes given.</summary>
    public int LengthOf(ReadOnlySpan<byte> bytes) =>
        (bytes[0], encoding.CodePage) switch
        {
            ( <= 0x80 or 0xFF, _) => 1,
            _ when encoding.IsSingleByte => 1,
            ((>= 0xA0 and < 0xE0) or > 0xFC, ShiftJis) => 1,
            (0x8F, EucJp) => 3,
            (_, Gb18030) when bytes is [_, >= (byte)'0' and <= (byte)'9', ..] => 4,
            _ => 2,
        };

    /// <summary>One sequence's text, or <see cref="Invalid"/>.</summary>
    public string Decode(ReadOnlySpan<byte> sequence)
    {
        var key = 0u;
        foreach (var next in sequence)
            key = (key << 8) | next;
        return sequence.Length <= 2
            ? known[key] ??= Uncorrected(sequence)
            : longer.GetValueOrDefault(key) ?? Uncorrected(sequence);
    }

    private static int Hex(string digits) => int.Parse(digits, NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture);

    private string Uncorrected(ReadOnlySpan<byte> sequence) =>
        encoding.GetString(sequence) is var text
        && (text is [not Encodings.Undecodable] || (text.Length == 2 && char.IsSurrogatePair(text, 0)))
            ? text
            : Invalid;
}
