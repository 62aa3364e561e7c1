using System.Collections;
using System.Numerics;

namespace XPathSql.Translator.Paths;

/// <summary>Some of a summary's paths, in preorder, as one bit for each. Every query computes many of these.</summary>
internal sealed class PathSet : IReadOnlyList<SummaryPath>
{
    private readonly ulong[] _bits;
    private SummaryPath[]? _members;

    private PathSet(PathSummary summary, ulong[] bits)
    {
        (Summary, _bits) = (summary, bits);
        foreach (var word in bits)
            Count += BitOperations.PopCount(word);
    }

    public PathSummary Summary { get; }

    public int Count { get; }

    public SummaryPath this[int index] => Members[index];

    public SummaryPath[] Members
    {
        get
        {
            if (_members is not null)
                return _members;
            var (members, found) = (new SummaryPath[Count], 0);
            for (var index = 0; index < _bits.Length; index++)
            {
                for (var word = _bits[index]; word != 0; word &= word - 1)
                    members[found++] = Summary.Paths[(index << 6) + BitOperations.TrailingZeroCount(word)];
            }

            return _members = members;
        }
    }

    public static PathSet operator &(PathSet left, PathSet right) => left.Combine(right, static (x, y) => x & y);

    public static PathSet operator |(PathSet left, PathSet right) => left.Combine(right, static (x, y) => x | y);

    public static PathSet operator -(PathSet left, PathSet right) => left.Combine(right, static (x, y) => x & ~y);

    public bool Contains(SummaryPath path) => (_bits[path.Rank >> 6] & (1UL << path.Rank)) != 0;

    public bool Overlaps(PathSet other)
    {
        for (var index = 0; index < _bits.Length; index++)
        {
            if ((_bits[index] & other._bits[index]) != 0)
                return true;
        }

        return false;
    }

    public IEnumerator<SummaryPath> GetEnumerator() => ((IEnumerable<SummaryPath>)Members).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    private PathSet Combine(PathSet other, Func<ulong, ulong, ulong> op)
    {
        var bits = new ulong[_bits.Length];
        for (var index = 0; index < bits.Length; index++)
            bits[index] = op(_bits[index], other._bits[index]);

        // Reuse an operand that equals the result, since it may have listed its members already.
        return bits.AsSpan().SequenceEqual(_bits) ? this
            : bits.AsSpan().SequenceEqual(other._bits) ? other
            : new(Summary, bits);
    }

    public readonly struct Builder(PathSummary summary)
    {
        private readonly ulong[] _bits = new ulong[(summary.Paths.Count + 63) >> 6];

        /// <summary>False if the path was there already.</summary>
        public bool Add(SummaryPath path)
        {
            ref var word = ref _bits[path.Rank >> 6];
            var before = word;
            return (word |= 1UL << path.Rank) != before;
        }

        public void AddRanks(int first, int last)
        {
            for (var rank = first; rank <= last; rank = (rank | 63) + 1)
                _bits[rank >> 6] |= (ulong.MaxValue << rank) & (last >= (rank | 63) ? ulong.MaxValue : ulong.MaxValue >> ~last);
        }

        public PathSet ToSet() => new(summary, _bits);
    }
}
