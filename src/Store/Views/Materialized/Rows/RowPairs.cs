namespace XPathSql.Views;

/// <summary>Pairs stored rows with wanted rows that have the same identity.</summary>
internal sealed class RowPairs
{
    /// <summary>The stored rows that have a match, in the order of matching.</summary>
    public Queue<Row> Matched { get; } = [];

    /// <summary>The pairs of unmatched rows with the same identity. Several rows with one identity pair up in order.</summary>
    public static IEnumerable<(Row Stored, Row Wanted)> Alike<T>(
        IEnumerable<Row> stored,
        IEnumerable<Row> wanted,
        Func<Row, T?> identity
    )
        where T : struct
    {
        // Each identity's rows form a chain, which takes less memory than a queue for each.
        Dictionary<T, int> first = [];
        List<(Row Row, int Next)> chains = [];
        foreach (var row in stored.Where(row => row.Match is null).Reverse())
        {
            if (identity(row) is not { } key)
                continue;
            chains.Add((row, first.GetValueOrDefault(key, -1)));
            first[key] = chains.Count - 1;
        }

        foreach (var row in first.Count == 0 ? [] : wanted.Where(row => row.Match is null))
        {
            if (identity(row) is not { } key || first.GetValueOrDefault(key, -1) is not (>= 0 and var index))
                continue;
            first[key] = chains[index].Next;
            yield return (chains[index].Row, row);
        }
    }

    public void Pair<T>(IEnumerable<Row> stored, IEnumerable<Row> wanted, Func<Row, T?> identity)
        where T : struct
    {
        foreach (var (old, next) in Alike(stored, wanted, identity))
            Add(old, next);
    }

    public void Add(Row stored, Row wanted)
    {
        (stored.Match, wanted.Match) = (wanted, stored);
        Matched.Enqueue(stored);
    }
}
