using System.IO.Hashing;
using System.Runtime.InteropServices;
using XPathSql.Schemas.Editing;

namespace XPathSql.Views;

/// <summary>
/// Pairs each stored row of a group's tables with the wanted row for the same record. If the record's node still exists, the node
/// decides. A replaced document has all new nodes, so its records are recognised by their values. That works from the top down:
/// the rows below a matched pair are compared only with each other.
/// </summary>
/// <param name="tables">The group's tables, each after its parent.</param>
/// <param name="fileOf">Gives one number for a document, its replacement, and the other parts of their file.</param>
internal sealed class RecordMatcher(List<ComparedTable> tables, Func<long, long> fileOf)
{
    private readonly RowPairs pairs = new();

    public void Run()
    {
        foreach (var table in tables)
            pairs.Pair(table.Stored, table.Wanted, row => row.Node);
        if (!tables.Exists(table => Siblings.HaveUnmatched(table.Stored, table.Wanted)))
            return;

        var (storedRoots, storedChildren) = Forest(table => table.Stored, row => row.Key);
        var (wantedRoots, wantedChildren) = Forest(table => table.Wanted, row => row.Node);
        IEnumerable<Row> ChildrenOf(Row row) => row.IsStored ? storedChildren[row] : wantedChildren[row];
        foreach (var table in tables.Where(table => table.Roles.UsersKeys is [{ IsLocal: false }, ..]))
            pairs.Pair(table.Stored, table.Wanted, Siblings.UsersKeyOf);
        foreach (var table in tables)
            PairRoots([.. storedRoots[table]], [.. wantedRoots[table]], ChildrenOf);

        while (pairs.Matched.TryDequeue(out var parent))
        {
            foreach (var stored in storedChildren[parent].GroupBy(child => child.Table))
                new Siblings(
                    [.. stored],
                    [.. wantedChildren[parent.Match!].Where(child => child.Table == stored.Key)],
                    pairs,
                    ChildrenOf
                ).Pair();
        }

        // The rows below an uncertain record are uncertain too, unless a table-wide key of the user's shows that they are gone.
        Stack<Row> pending = new(
            tables.SelectMany(table => table.Stored).Where(row => row is { Uncertain: not null, Match: null })
        );
        while (pending.TryPop(out var row))
        {
            foreach (var child in storedChildren[row].Where(child => child is { Match: null, Uncertain: null }))
            {
                if (child.Table.Roles.UsersKeys is [{ IsLocal: false }, ..] && Siblings.UsersKeyOf(child) is not null)
                    continue;
                child.Uncertain = row.Uncertain;
                pending.Push(child);
            }
        }
    }

    /// <summary>Groups the roots by table and the other rows by parent. Also computes each <see cref="Row.Below"/>.</summary>
    private (ILookup<ComparedTable, Row> Roots, ILookup<Row, Row> Children) Forest(
        Func<ComparedTable, List<Row>> side,
        Func<Row, NodeKey?> keyOf
    )
    {
        Dictionary<NodeKey, Row> byKey = [];
        foreach (var row in tables.Where(table => !table.IsContinuation).SelectMany(side))
        {
            if (keyOf(row) is { } key)
                byKey.TryAdd(key, row);
        }

        Row? ParentOf(Row row) => row.Parent is { } key ? byKey.GetValueOrDefault(key) : null;
        var roots = tables.SelectMany(side).Where(row => ParentOf(row) is null).ToList();
        var children = tables.SelectMany(side).Where(row => ParentOf(row) is not null).ToLookup(row => ParentOf(row)!);

        List<Row> downwards = [.. roots];
        for (var index = 0; index < downwards.Count; index++)
            downwards.AddRange(children[downwards[index]]);
        foreach (var row in downwards.Skip(roots.Count).Reverse().Where(row => row.Table.HasSameRows))
            ParentOf(row)!.Below += XxHash3.HashToUInt64(MemoryMarshal.AsBytes<ulong>([row.Content, row.Below]));
        return (roots.ToLookup(row => row.Table), children);
    }

    /// <summary>A record is looked for in its own file first, unless it is unchanged in another.</summary>
    private void PairRoots(List<Row> stored, List<Row> wanted, Func<Row, IEnumerable<Row>> childrenOf)
    {
        if (!Siblings.HaveUnmatched(stored, wanted))
            return;
        var byFile = wanted.ToLookup(row => fileOf(row.Document));
        var files = stored
            .GroupBy(row => fileOf(row.Document))
            .Select(rows => new Siblings([.. rows], [.. byFile[rows.Key]], pairs, childrenOf))
            .ToList();
        if (stored.Concat(wanted).Any(row => fileOf(row.Document) != fileOf(stored[0].Document)))
        {
            files.ForEach(file => file.PairSame());
            new Siblings(stored, wanted, pairs, childrenOf).PairAcrossFiles();
        }
        files.ForEach(file => file.Pair());
    }
}
