using System.Runtime.InteropServices;

namespace XPathSql.Indexes;

internal record struct TrieNode(long Lo, long Hi, long Symbol, long Owner);

/// <summary>Collects the sequences for one trie.</summary>
internal sealed class TrieSegment
{
    /// <summary>The values of <c>lo</c> in each segment. A segment counts as full at half, so the last sequence fits.</summary>
    public const long Labels = 1 << 20;

    private readonly List<(long Document, SequenceEntry[] Sequence)> members = [];
    private long symbols;

    public bool HasSymbols => symbols > 0;

    public bool IsFull => symbols + members.Count >= Labels / 2;

    public void Add(long document, SequenceEntry[] sequence)
    {
        members.Add((document, sequence));
        symbols += sequence.Length;
    }

    /// <summary>
    /// Builds the trie. The sequences are sorted, so each shares its longest prefix with the one before, and new nodes come in
    /// preorder.
    /// </summary>
    public (List<TrieNode> Nodes, List<(long Document, long Lo)> Ends) Number(long segment)
    {
        var first = segment * Labels;
        List<TrieNode> nodes = [];
        List<(long, long)> ends = [];
        List<long> branch = [];
        SequenceEntry[] previous = [];
        foreach (var (document, sequence) in members.OrderBy(member => member.Sequence, SequenceEntry.Alphabetical))
        {
            CloseTo(sequence.AsSpan().CommonPrefixLength(previous));
            foreach (var (symbol, back) in sequence.AsSpan(branch.Count))
            {
                var lo = first + nodes.Count;
                nodes.Add(new(lo, lo, symbol, back == 0 ? 0 : branch[^back]));
                branch.Add(lo);
            }

            ends.Add((document, branch.LastOrDefault()));
            previous = sequence;
        }

        CloseTo(0);
        return (nodes, ends);

        void CloseTo(int length)
        {
            for (; branch.Count > length; branch.RemoveAt(branch.Count - 1))
                CollectionsMarshal.AsSpan(nodes)[(int)(branch[^1] - first)].Hi = first + nodes.Count - 1;
        }
    }
}
