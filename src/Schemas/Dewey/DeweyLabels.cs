using System.Numerics;

namespace XPathSql.Schemas.Dewey;

/// <summary>
/// What one level adds to a label. Its last number is odd: 2x+1 for the paper's x. Any before it are even, and only make room
/// between two siblings, as ORDPATH's carets do.
/// </summary>
/// <param name="Numbers">They sort the node among its siblings.</param>
/// <param name="Place">The place of the node's name in its parent's clue, where x does not tell it.</param>
internal readonly record struct DeweyStep(long[] Numbers, int? Place = null)
{
    /// <summary>The paper's x.</summary>
    public long Value => Numbers[^1] >> 1;

    /// <summary>The least odd number above <paramref name="after"/> whose x leaves <paramref name="place"/> over.</summary>
    public static long Next(long? after, int place, int modulus) =>
        after is { } low ? low + 1 + Remainder((2L * place) - low, 2L * modulus) : (2L * place) + 1;

    /// <summary>
    /// Numbers that sort between two siblings', either of which may be missing, and whose x leaves the place over.
    /// </summary>
    public static long[] Between(long[]? before, long[]? after, int place, int modulus)
    {
        List<long> numbers = [];
        for (var index = 0; ; index++)
        {
            var (low, high) = (before?[index], after?[index]);
            var own =
                low is null && high is { } limit ? Next(limit - 1, place, modulus) - (2L * modulus) : Next(low, place, modulus);
            if (low is not { } from || high is not { } to || own < to)
                return [.. numbers, own];
            if (((from + 2) & ~1L) is var caret && caret < to)
                return [.. numbers, caret, Next(null, place, modulus)];

            // There is no room, so one of the two is a caret, and the search goes on behind it.
            var followsFirst = long.IsEvenInteger(from);
            numbers.Add(followsFirst ? from : to);
            (before, after) =
                from == to ? (before, after)
                : followsFirst ? (before, null)
                : (null, after);
        }
    }

    public static long Remainder(long value, long modulus) => ((value % modulus) + modulus) % modulus;
}

/// <summary>
/// Writes numbers as bytes that sort as they do, none being a prefix of another. sql/sqlite/dewey.sql has the layout.
/// </summary>
internal static class DeweyLabels
{
    /// <summary>With its cuts, a label must fit an entry of a PostgreSQL index.</summary>
    public const int Longest = 800;

    /// <summary>No step begins with it, so after a label it makes the end of that subtree.</summary>
    public const byte Beyond = 0xFF;

    private const byte PlaceFollows = 0xFE;
    private const int Zero = 0x20;
    private const int LeastInOne = -16;
    private const int FirstOfTwo = 0xD0;
    private const int LeastInTwo = FirstOfTwo - Zero;
    private const int FirstOfMore = 0xF0;
    private const int LeastInMore = LeastInTwo + ((FirstOfMore - FirstOfTwo) << 8);

    /// <summary>The document node's label. SQLite makes NULL of any part of an empty one.</summary>
    public static ReadOnlySpan<byte> Root => [0];

    public static void Append(List<byte> label, DeweyStep step)
    {
        foreach (var number in step.Numbers)
            Append(label, number);
        if (step.Place is not { } place)
            return;
        label.Add(PlaceFollows);
        Append(label, place);
    }

    public static void Append(List<byte> label, long number)
    {
        var bytes = Math.Max(1, (71 - BitOperations.LeadingZeroCount((ulong)(number < 0 ? ~number : number))) / 8);
        (var first, bytes, number) = number switch
        {
            < LeastInOne => (9 - bytes, bytes, number),
            < LeastInTwo => ((int)number + Zero, 0, 0),
            < LeastInMore => (FirstOfTwo + (int)((number - LeastInTwo) >> 8), 1, number - LeastInTwo),
            _ => (FirstOfMore + bytes, bytes, number),
        };
        label.Add((byte)first);
        while (bytes-- > 0)
            label.Add((byte)(number >> (8 * bytes)));
    }

    /// <summary>Takes one step off the front of some bytes; null if they do not begin with one.</summary>
    public static DeweyStep? Read(ref ReadOnlySpan<byte> bytes)
    {
        List<long> numbers = [];
        do
        {
            if (Number(ref bytes) is not { } number)
                return null;
            numbers.Add(number);
        } while (long.IsEvenInteger(numbers[^1]));
        if (bytes is not [PlaceFollows, ..])
            return new([.. numbers]);
        bytes = bytes[1..];
        return Number(ref bytes) is >= 0 and <= int.MaxValue and { } place ? new([.. numbers], (int)place) : null;
    }

    private static long? Number(ref ReadOnlySpan<byte> bytes)
    {
        var (more, number, offset) = (bytes.IsEmpty ? 0 : bytes[0]) switch
        {
            >= 1 and <= 8 and var first => (9 - first, -1L, 0),
            >= Zero + LeastInOne and < FirstOfTwo and var first => (0, first - Zero, 0),
            >= FirstOfTwo and < FirstOfMore and var first => (1, first - FirstOfTwo, LeastInTwo),
            > FirstOfMore and <= FirstOfMore + 8 and var first => (first - FirstOfMore, 0, 0),
            _ => (int.MaxValue, 0, 0),
        };
        if (more >= bytes.Length)
            return null;
        foreach (var next in bytes.Slice(1, more))
            number = (number << 8) | next;
        bytes = bytes[(more + 1)..];
        return number + offset;
    }
}
