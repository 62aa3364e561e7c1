using XPathSql.Translator.Paths;
using XPathSql.Translator.Sequences;

namespace XPathSql.Indexes;

/// <summary>One symbol of a sequence.</summary>
/// <param name="Symbol">As in <see cref="Symbols"/>.</param>
/// <param name="Back">How many entries back its nearest repeating ancestor is; 0 if it has none.</param>
internal readonly record struct SequenceEntry(long Symbol, int Back)
{
    public static readonly Comparer<SequenceEntry[]> Alphabetical = Comparer<SequenceEntry[]>.Create(
        (left, right) =>
            left.AsSpan().CommonPrefixLength(right) is var same && same < Math.Min(left.Length, right.Length)
                ? left[same].Symbol.CompareTo(right[same].Symbol)
                : left.Length.CompareTo(right.Length)
    );
}

/// <summary>
/// Writes a document as its constraint sequence: the symbols by rank, except that a node on a repeating path is followed at once
/// by all that lies below it. <see cref="TwigSequences"/> must put a twig in the same order.
/// </summary>
internal sealed class Sequencer(SequenceOrder order)
{
    public SequenceEntry[] Of(Outline root) => Block(root, hasHead: false);

    private SequenceEntry[] Block(Outline top, bool hasHead)
    {
        List<(long Rank, SequenceEntry[] Entries)> parts = [];
        Gather(top, parts);
        parts.Sort(
            (left, right) =>
                left.Rank != right.Rank
                    ? left.Rank.CompareTo(right.Rank)
                    : SequenceEntry.Alphabetical.Compare(left.Entries, right.Entries)
        );

        // Equal parts are written once, since a twig cannot tell two from one. This also merges siblings on a path that the
        // sample never saw repeat.
        List<SequenceEntry> block = hasHead ? [new(top.Path, 0)] : [];
        SequenceEntry[] previous = [];
        foreach (var (_, entries) in parts)
        {
            if (entries.AsSpan().SequenceEqual(previous))
                continue;
            block.Add(entries[0] with { Back = hasHead ? block.Count : 0 });
            block.AddRange(entries.AsSpan(1));
            previous = entries;
        }

        return [.. block];
    }

    private void Gather(Outline node, List<(long, SequenceEntry[])> parts)
    {
        foreach (var hash in node.Values)
            parts.Add((order[node.Path].ValueRank, [new(Symbols.OfValue(node.Path, hash), 0)]));
        foreach (var child in node.Children)
        {
            var priority = order[child.Path];
            parts.Add((priority.Rank, priority.Repeats ? Block(child, hasHead: true) : [new(child.Path, 0)]));
            if (!priority.Repeats)
                Gather(child, parts);
        }
    }
}
