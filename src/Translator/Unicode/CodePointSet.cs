namespace XPathSql.Translator.Unicode;

/// <summary>An immutable set of characters.</summary>
internal sealed class CodePointSet
{
    public const int Limit = 0x110000;

    public static readonly CodePointSet None = new([]);
    public static readonly CodePointSet All = new([0, Limit]);

    /// <summary>Ascending pairs of the first code point of a range and the one after its last.</summary>
    private readonly int[] _bounds;
    private readonly UInt128 _ascii;

    private CodePointSet(int[] bounds)
    {
        _bounds = bounds;
        foreach (var (first, last) in Ranges.TakeWhile(range => range.First < 128))
            _ascii |= (UInt128.MaxValue << first) & (UInt128.MaxValue >> (127 - Math.Min(last, 127)));
    }

    public IReadOnlyList<int> Bounds => _bounds;

    public bool IsEmpty => _bounds.Length == 0;

    public IEnumerable<(int First, int Last)> Ranges =>
        Enumerable.Range(0, _bounds.Length / 2).Select(index => (_bounds[2 * index], _bounds[(2 * index) + 1] - 1));

    public static CodePointSet operator ~(CodePointSet set)
    {
        int[] started = set._bounds is [0, .. var later] ? later : [0, .. set._bounds];
        return new(started is [.. var earlier, Limit] ? earlier : [.. started, Limit]);
    }

    public static CodePointSet operator |(CodePointSet left, CodePointSet right) => Of(left.Ranges.Concat(right.Ranges));

    public static CodePointSet operator -(CodePointSet left, CodePointSet right) => ~(~left | right);

    public static CodePointSet Of(string characters) => Of(characters.EnumerateRunes().Select(each => (each.Value, each.Value)));

    public static CodePointSet Of(params IEnumerable<(int First, int Last)> ranges)
    {
        List<int> bounds = [];
        foreach (var (first, last) in ranges.OrderBy(range => range.First))
        {
            if (bounds is [.., var end] && first <= end)
                bounds[^1] = Math.Max(end, last + 1);
            else
                bounds.AddRange([first, last + 1]);
        }

        return new([.. bounds]);
    }

    public bool Contains(int code) =>
        code < 128
            ? ((ulong)(_ascii >> code) & 1) != 0
            : (_bounds.AsSpan().BinarySearch(code) is var at && at >= 0 ? at + 1 : ~at) % 2 == 1;

    public bool Overlaps(CodePointSet other) => !(this - ~other).IsEmpty;
}
