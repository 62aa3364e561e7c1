using XPathSql.Schemas;
using XPathSql.Schemas.Editing;
using XPathSql.Storage;

namespace XPathSql.Views;

/// <summary>
/// Updates the rows that tables have for some documents, and writes only what differs. If a record still exists, its row is left
/// alone or updated in place. So the user's columns, foreign keys and triggers see only real changes.
/// </summary>
internal sealed class Reconciliation(MaterializedTables tables, DocumentChanges changes) : IDisposable
{
    private readonly List<ComparedTable> compared = [];
    private readonly HashSet<long> added = [.. changes.Added];
    private readonly Dictionary<long, long> successors = changes.Replaced.ToDictionary(each => each.Value, each => each.Key);

    /// <summary>The nodes of new documents that take over a record's key. Maps each node's own key to the record's key.</summary>
    private readonly Dictionary<NodeKey, NodeKey> carried = [];

    /// <summary>Call it within <see cref="MaterializedTables.ReadingAsync"/>.</summary>
    public static async Task RunAsync(MaterializedTables tables, IEnumerable<UpkeepTarget> targets, DocumentChanges changes)
    {
        var ordered = UpkeepTarget.ReferredToFirst(targets);
        if (changes.Added.Count > 0 && changes.Removed.Count > 0)
        {
            if (await IsWorthComparingAsync(tables, ordered, changes.Added).ConfigureAwait(false))
            {
                using Reconciliation reconciliation = new(tables, changes);
                await reconciliation.CompareAsync(ordered).ConfigureAwait(false);
                return;
            }
            tables.HasNewKeys |= changes.Replaced.Count > 0 && ordered.Exists(target => target.Table.Key() is not null);
        }

        foreach (var target in ordered.AsEnumerable().Reverse())
            await tables
                .WithTableName(target.Table, tables.Contents.ClearAsync(target.Table, changes.Removed))
                .ConfigureAwait(false);
        foreach (var (group, table, _, _) in ordered)
            await tables.WithTableName(table, tables.Contents.FillAsync(group.Scope, table, changes.Added)).ConfigureAwait(false);
    }

    /// <summary>Before an update: notes which node each row stands for, in the tables that have no key to say so.</summary>
    public static async Task<List<RowNodes>> NoteNodesAsync(
        MaterializedTables tables,
        List<UpkeepTarget> targets,
        IReadOnlyList<long> documents
    )
    {
        List<RowNodes> noted = [];
        if (!await IsWorthComparingAsync(tables, targets, documents).ConfigureAwait(false))
            return noted;
        foreach (var (group, table, facts, _) in targets)
        {
            using ComparedTable rows = new(group, table, facts, table);
            var wanted = await tables.Contents.WantedAsync(rows, documents).ConfigureAwait(false);
            noted.Add(new(table, wanted.ToLookup(row => (row.Document, row.Exact), row => row.Node)));
        }
        return noted;
    }

    public void Dispose() => compared.ForEach(table => table.Dispose());

    /// <summary>Comparing takes memory for each row, so very many are rewritten unless the user has built on them.</summary>
    private static async Task<bool> IsWorthComparingAsync(
        MaterializedTables tables,
        List<UpkeepTarget> targets,
        IReadOnlyList<long> documents
    ) =>
        targets.Exists(target => target.Facts.KeepsRecords(target.Table))
        || !(
            await tables
                .Sql.IntegerAsync($"SELECT sum(nodes) FROM {{document}} WHERE id IN ({SqlList.Integers(documents)})")
                .ConfigureAwait(false) > tables.Sql.Database.Options.MostComparedNodes
        );

    private long SuccessorOf(long document) => successors.GetValueOrDefault(document, document);

    /// <summary>Whether the nodes that a stored row with this document stands for are gone.</summary>
    private bool IsReplaced(long document) => changes.Replaced.ContainsKey(document) || !added.Contains(document);

    private async Task CompareAsync(List<UpkeepTarget> targets)
    {
        compared.AddRange(targets.Select(each => new ComparedTable(each.Group, each.Table, each.Facts, each.FilledAs)));

        // A node has the same key in every table, so the first group to match it decides. Groups with the user's unique keys go
        // first, and then groups that the user has built on.
        var groups = compared
            .GroupBy(table => table.Group.Name)
            .OrderBy(group => !group.Any(table => table.Roles.UsersKeys.Count > 0))
            .ThenBy(group => !group.Any(table => table.Facts.IsBuiltOn(table.Definition)))
            .ToList();
        List<(ComparedTable Table, int Carried)> read = [];
        foreach (var group in groups)
        {
            foreach (var table in group)
            {
                await ReadStoredAsync(table).ConfigureAwait(false);
                table.Wanted = await tables.Contents.WantedAsync(table, changes.Added).ConfigureAwait(false);
                read.Add((table, carried.Count));
            }
            new RecordMatcher(
                [.. group],
                document => changes.Files.GetValueOrDefault(SuccessorOf(document), SuccessorOf(document))
            ).Run();
            if (tables.WhyKeysDoNotLast is null)
                await CarryKeysAsync(group).ConfigureAwait(false);
        }
        foreach (var (table, _) in read.Where(each => each.Carried < carried.Count))
            await ReadAgainAsync(table).ConfigureAwait(false);

        foreach (var table in compared)
        {
            await new RowSafety(tables, table).CheckAsync().ConfigureAwait(false);
            if (tables.Header.Distributed)
                UnpairMovedRecords(table);
        }
        foreach (var table in compared.AsEnumerable().Reverse())
            await tables
                .WithTableName(table.Definition, new RowChanges(tables, table, SuccessorOf).DeleteAsync())
                .ConfigureAwait(false);
        foreach (var table in compared)
            await tables
                .WithTableName(table.Definition, new RowChanges(tables, table, SuccessorOf).UpdateAndInsertAsync())
                .ConfigureAwait(false);
    }

    private async Task ReadStoredAsync(ComparedTable table)
    {
        // The user's foreign key to the document may have given the rows the new document's id already.
        table.Stored.AddRange(
            await tables.Contents.StoredAsync(table, [.. changes.Removed, .. changes.Replaced.Keys]).ConfigureAwait(false)
        );
        var noted = tables.RowsBefore.FirstOrDefault(each =>
            each.Table.Name == table.Definition.Name && each.Table.Columns.SequenceEqual(table.Definition.Columns)
        );
        foreach (var alike in table.Stored.GroupBy(row => noted is null ? default : (row.Document, row.Exact)))
        {
            using var nodes = (noted?.Nodes[alike.Key] ?? []).GetEnumerator();
            foreach (var row in alike)
            {
                row.Node = row.Key ?? (nodes.MoveNext() ? nodes.Current : null);
                row.IsKnown = row.Node is not null && !IsReplaced(row.Document);
                if (
                    tables.WhyKeysDoNotLast is not null
                    && row.Node is { } key
                    && changes.Moved.TryGetValue(row.Document, out var moves)
                )
                    row.Node = moves.NewIdOf(key.Number) is { } id ? key with { Number = id } : null;
            }
        }
    }

    /// <summary>Lets each record keep its key when its document is replaced, by giving that key to the new node.</summary>
    private async Task CarryKeysAsync(IEnumerable<ComparedTable> group)
    {
        List<KeyRun> runs = [];
        HashSet<NodeKey> given = [.. carried.Values];
        foreach (var row in group.SelectMany(table => table.Stored).Where(row => IsReplaced(row.Document)))
        {
            if (
                row is { Key: { Prefix: null } key, Match: { Node: { Prefix: null } node } next }
                && node.Origin == next.Document
                && !carried.ContainsKey(node)
                && given.Add(key)
            )
            {
                carried[node] = key;
                runs.Add(KeyRun.Of(next.Document, node.Number, key));
            }
        }
        await new KeyTable(tables.Sql).AddAsync(runs).ConfigureAwait(false);
    }

    /// <summary>Reads the wanted rows again if they contain keys, since some keys have been carried over meanwhile.</summary>
    private async Task ReadAgainAsync(ComparedTable table)
    {
        if (!table.Definition.Columns.Any(column => column.HasKeys()))
            return;
        var matches = table
            .Wanted.Where(row => row is { Match: not null, Node: not null })
            .ToDictionary(row => carried.GetValueOrDefault(row.Node!.Value, row.Node.Value), row => row.Match!);
        table.Stored.ForEach(row => row.Match = null);
        table.Wanted.Clear();
        table.Wanted = await tables.Contents.WantedAsync(table, changes.Added).ConfigureAwait(false);
        foreach (var row in table.Wanted)
        {
            if (row.Node is { } node && matches.TryGetValue(node, out var stored))
                (row.Match, stored.Match) = (stored, row);
        }
    }

    /// <summary>On Citus a row cannot move to another document, so it is deleted and inserted.</summary>
    private void UnpairMovedRecords(ComparedTable table)
    {
        foreach (var row in table.Stored.Where(row => row.Match is { } next && next.Document != SuccessorOf(row.Document)))
        {
            if (row.HasUsersValues)
                throw new StoreException(
                    $"on Citus a row of '{table.Definition.Name}' cannot follow its record to another document, "
                        + "and it has values of yours"
                )
                {
                    Code = ErrorCode.Conflict,
                };
            (row.Match!.Match, row.Match) = (null, null);
        }
    }
}
