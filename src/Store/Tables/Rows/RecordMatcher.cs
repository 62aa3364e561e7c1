using System.IO.Hashing;
using System.Runtime.InteropServices;
using XPathSql.Keys;

namespace XPathSql.Tables.Rows;

/// <summary>
/// Decides which stored row of a group's tables stands for the same record as which wanted row. Where the node has lasted, that
/// settles it. A document that replaces another has none of its nodes, so its records are recognised by their values, from the
/// top down: the rows below two that match are compared only with each other.
/// </summary>
/// <param name="tables">The group's tables, each after its parent.</param>
/// <param name="successorOf">Gives the id of the document that has taken a document's place, or that one's own.</param>
internal sealed class RecordMatcher(List<ComparedTable> tables, Func<long, long> successorOf)
{
    /// <summary>The stored rows that have a match, and whose children have not been compared yet.</summary>
    private readonly Queue<Row> matched = [];

    private enum Evidence
    {
        /// <summary>No column tells the rows apart.</summary>
        None,

        /// <summary>One does, but it may be a value like any other.</summary>
        Likely,

        /// <summary>The rows have keys, so one that has no match is gone or new.</summary>
        Certain,
    }

    public void Run()
    {
        foreach (var table in tables)
            Pair(table.Stored, table.Wanted, row => row.Node);
        if (!tables.Exists(table => HasFree(table.Stored, table.Wanted)))
            return;

        var (storedRoots, storedChildren) = Forest(table => table.Stored, row => row.Key);
        var (wantedRoots, wantedChildren) = Forest(table => table.Wanted, row => row.Node);
        foreach (var table in tables.Where(table => table.Roles is { UsersKey: not null, UsersKeyIsLocal: false }))
            Pair(table.Stored, table.Wanted, UsersKeyOf);
        foreach (var table in tables)
            PairRoots([.. storedRoots[table]], [.. wantedRoots[table]]);

        while (matched.TryDequeue(out var parent))
        {
            foreach (var stored in storedChildren[parent].GroupBy(child => child.Table))
                PairSiblings([.. stored], [.. wantedChildren[parent.Match!].Where(child => child.Table == stored.Key)]);
        }

        for (
            var pending = new Stack<Row>(tables.SelectMany(table => table.Stored).Where(IsInDoubt));
            pending.TryPop(out var row);

        )
        {
            foreach (var child in storedChildren[row].Where(child => IsUnsettled(child) && !child.IsDoubtful))
            {
                child.IsDoubtful = true;
                pending.Push(child);
            }
        }
    }

    private static bool IsInDoubt(Row row) => row is { IsDoubtful: true, Match: null };

    private static bool HasFree(List<Row> stored, List<Row> wanted) =>
        stored.Exists(row => row.Match is null) && wanted.Exists(row => row.Match is null);

    /// <summary>Null where the table has no such key, or the row has NULL in it.</summary>
    private static ulong? UsersKeyOf(Row row) =>
        row.Table.Roles.UsersKey is { } key
        && row.Table.ValuesOf(row) is var values
        && key.All(column => values[column] is not null)
            ? ComparedTable.Hash(values, key)
            : null;

    /// <summary>It has no match, and no key of the user's to say that there can be none.</summary>
    private static bool IsUnsettled(Row row) => row.Match is null && UsersKeyOf(row) is null;

    /// <summary>
    /// The rows that have no parent, by their table, and the others by their parent. Sums up what is below each.
    /// </summary>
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

    /// <summary>
    /// A record is looked for in its own document first. It may also have moved, as when a file is split into parts.
    /// </summary>
    private void PairRoots(List<Row> stored, List<Row> wanted)
    {
        if (!HasFree(stored, wanted))
            return;
        var byDocument = wanted.ToLookup(row => row.Document);
        List<(List<Row> Stored, List<Row> Wanted)> documents =
        [
            .. stored.GroupBy(row => successorOf(row.Document)).Select(rows => (rows.ToList(), byDocument[rows.Key].ToList())),
        ];

        var across = Evidence.None;
        if (documents.Count > 1 || byDocument.Count > 1)
        {
            foreach (var (before, after) in documents)
                PairAlike(before, after);
            Pair(stored.Where(IsUnsettled), wanted.Where(IsUnsettled), row => (row.Content, row.Below) as (ulong, ulong)?);
            across = PairChanged(stored, wanted, keysOnly: false);
        }
        foreach (var (before, after) in across == Evidence.Certain ? [] : documents)
            PairSiblings(before, after, keysOnly: across == Evidence.Likely);
    }

    private void PairSiblings(List<Row> stored, List<Row> wanted, bool keysOnly = false)
    {
        PairAlike(stored, wanted);
        if (PairChanged(stored, wanted, keysOnly) == Evidence.Certain || !wanted.Exists(IsUnsettled))
            return;
        foreach (var row in stored.Where(IsUnsettled))
            row.IsDoubtful = !row.IsKnown;
    }

    /// <summary>Pairs rows by the user's key, and then those that are the same down to their last descendant.</summary>
    private void PairAlike(List<Row> stored, List<Row> wanted)
    {
        if (!HasFree(stored, wanted))
            return;
        var table = stored[0].Table;
        Pair(stored, wanted, row => table.IsContinuation ? 0 : UsersKeyOf(row));

        // Rows that have nothing to compare would be paired at random.
        if (table.Roles is { Content: [], Key: null, Place: [] })
            return;
        Pair(
            stored.Where(IsUnsettled),
            wanted.Where(IsUnsettled),
            row => (row.Content, row.Below, row.Place) as (ulong, ulong, ulong)?
        );
        Pair(stored.Where(IsUnsettled), wanted.Where(IsUnsettled), row => (row.Content, row.Below) as (ulong, ulong)?);
    }

    /// <summary>Pairs rows by a column whose values tell all the rows apart, on both sides.</summary>
    private Evidence PairChanged(List<Row> stored, List<Row> wanted, bool keysOnly)
    {
        if (!stored.Exists(IsUnsettled) || !wanted.Exists(IsUnsettled))
            return Evidence.None;
        var (table, roles) = (stored[0].Table, stored[0].Table.Roles);
        var (before, after) = (stored.FindAll(IsUnsettled), wanted.FindAll(IsUnsettled));
        ulong? ValueOf(Row row, int column) =>
            table.ValuesOf(row) is var values && values[column] is not null ? ComparedTable.Hash(values, [column]) : null;
        bool Tells(int column)
        {
            bool IsDistinct(List<Row> rows) =>
                new HashSet<ulong?> { null } is var seen && rows.TrueForAll(row => seen.Add(ValueOf(row, column)));
            return IsDistinct(stored) && IsDistinct(wanted);
        }

        // Numbers from 1 up may count the rows. They do if a row has kept all its other values, and got another number.
        bool IsRenumbered(int column)
        {
            bool Counts(List<Row> rows) =>
                rows.TrueForAll(row => int.TryParse($"{table.ValuesOf(row)[column]}", out var number) && number <= rows.Count);
            if (roles.Ids.Contains(column) || !Counts(stored) || !Counts(wanted))
                return false;
            var rest = after.ToLookup(row => (row.Content - ValueOf(row, column), row.Below), row => ValueOf(row, column));
            return before.Exists(row =>
                rest[(row.Content - ValueOf(row, column), row.Below)] is var alike
                && alike.Any()
                && !alike.Contains(ValueOf(row, column))
            );
        }

        int? FirstTelling(int[] columns) => columns.Where(Tells).Select(column => (int?)column).FirstOrDefault();
        if (FirstTelling(roles.NamedLikeKeys) is { } key)
        {
            if (IsRenumbered(key))
                return Evidence.Likely;
            Pair(before, after, row => ValueOf(row, key));
            return Evidence.Certain;
        }

        // Only what is below these has changed.
        var (storedAlike, wantedAlike) = (stored.ToLookup(row => row.Content), wanted.ToLookup(row => row.Content));
        if (roles.Content.Length > 0 || roles.Key is not null)
            Pair(
                before,
                after,
                row => storedAlike[row.Content].Count() == 1 && wantedAlike[row.Content].Count() == 1 ? row.Content : (ulong?)null
            );
        if (keysOnly || FirstTelling(roles.Content) is not { } first)
            return Evidence.None;
        if (!IsRenumbered(first))
            Pair(before, after, row => ValueOf(row, first), HalfAgree);
        return Evidence.Likely;

        bool HalfAgree(Row old, Row next)
        {
            var (left, right) = (table.ValuesOf(old), table.ValuesOf(next));
            var compared = Array.FindAll(roles.Content, column => (left[column] ?? right[column]) is not null);
            return 2 * compared.Count(column => ComparedTable.Hash(left, [column]) == ComparedTable.Hash(right, [column]))
                >= compared.Length;
        }
    }

    /// <summary>Matches rows that are still free and have the same identity, in their order where several have.</summary>
    private void Pair<T>(
        IEnumerable<Row> stored,
        IEnumerable<Row> wanted,
        Func<Row, T?> identity,
        Func<Row, Row, bool>? fits = null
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
            var (old, next) = chains[index];
            if (fits?.Invoke(old, row) == false)
                continue;
            (old.Match, row.Match, first[key]) = (row, old, next);
            matched.Enqueue(old);
        }
    }
}
