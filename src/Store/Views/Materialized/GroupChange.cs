using XPathSql.Catalog;
using XPathSql.Schemas;
using XPathSql.Schemas.Reading;
using XPathSql.Storage;

namespace XPathSql.Views;

/// <summary>Changes a group's tables to a new definition. Their rows are kept, and so is whatever refers to them.</summary>
internal sealed class GroupChange(MaterializedTables tables)
{
    /// <summary>Rows are compared in batches of documents with about this many nodes, to bound the memory used.</summary>
    private const long NodesPerBatch = 2_000_000;

    private TableDdl Ddl => tables.Ddl;

    /// <summary>Warnings for the user about the changed tables.</summary>
    public List<string> Warnings { get; } = [];

    /// <summary>Returns the changed tables. Other transactions may block this; see <see cref="LockRetry"/>.</summary>
    /// <param name="before">The definition that the tables have, if there are any.</param>
    /// <param name="after">The new definition.</param>
    /// <param name="isCurrent">Whether a table's rows are right as they are, with NULL in any new column.</param>
    /// <param name="leftOut">The documents whose rows the caller will write.</param>
    public async Task<List<UpkeepTarget>> ApplyAsync(
        TableGroup? before,
        TableGroup after,
        Func<TableDefinition, TableDefinition, bool> isCurrent,
        HashSet<long> leftOut
    )
    {
        var present = await Ddl.InspectAsync(before?.Tables ?? []).ConfigureAwait(false);
        var olds = (before?.Tables ?? []).Where(table => present.ContainsKey(table.Name)).ToDictionary(table => table.Name);
        var kept = after
            .Tables.Where(table => olds.ContainsKey(table.Name))
            .Select(table => (Old: olds[table.Name], New: table))
            .ToList();
        var altered = kept.FindAll(each =>
            !each.Old.Columns.SequenceEqual(each.New.Columns) || !each.Old.Indexes.SequenceEqual(each.New.Indexes)
        );
        var created = after.Tables.Where(table => !olds.ContainsKey(table.Name)).ToList();
        var stale = kept.FindAll(each => !isCurrent(each.Old, each.New));
        var dropped = olds.Values.Where(table => after.Find(table.Name) is null).ToList();

        if (created.Count + stale.Count > 0)
            await tables.Contents.RequireLatestAsync().ConfigureAwait(false);
        if (stale.Find(each => present[each.New.Name].IsUnderPolicy).New is { } hidden)
            throw new StoreException(
                $"a row-level policy hides part of the table '{hidden.Name}' from this role, which so cannot fill it"
            );
        if (dropped.Find(table => present[table.Name].UsersColumns(table).Count > 0) is { } extended)
            throw new StoreException(
                $"the table '{extended.Name}' is no longer needed, but has your column "
                    + $"'{present[extended.Name].UsersColumns(extended)[0]}'; drop that first"
            )
            {
                Code = ErrorCode.Conflict,
            };

        foreach (var (old, table) in altered)
            NoteLosses(old, table, present[table.Name]);

        await Ddl.ClaimAsync(
                [.. altered.Select(each => each.New.Name), .. dropped.Select(table => table.Name)],
                retypes: altered.Exists(each => Ddl.Retyped(each.Old, each.New).Count > 0)
            )
            .ConfigureAwait(false);
        await DropAsync([.. dropped.Select(table => new UpkeepTarget(after, table, present[table.Name], table))])
            .ConfigureAwait(false);
        foreach (var (old, table) in altered)
        {
            await Ddl.DropIndexesAsync(old, table).ConfigureAwait(false);
            await Ddl.ChangeColumnsAsync(old, table).ConfigureAwait(false);
        }
        await CreateAsync(after, created, leftOut).ConfigureAwait(false);

        present = await Ddl.InspectAsync(after.Tables).ConfigureAwait(false);
        var targets = after
            .Tables.Select(table => new UpkeepTarget(after, table, present[table.Name], olds.GetValueOrDefault(table.Name)))
            .ToList();
        await RefreshAsync(targets.FindAll(target => stale.Exists(each => each.New == target.Table)), leftOut)
            .ConfigureAwait(false);
        foreach (var target in targets)
            await tables.WithTableName(target.Table, Ddl.AddIndexesAsync(target.Table, target.Facts)).ConfigureAwait(false);
        foreach (var table in created.Concat(altered.Where(stale.Contains).Select(each => each.New)))
            await Ddl.AnalyzeAsync(table).ConfigureAwait(false);
        foreach (var table in created.OrderBy(table => table.XPath.Length))
            Warnings.AddRange(await Ddl.AdoptAsync(after, table).ConfigureAwait(false) is { } warning ? [warning] : []);
        return targets;
    }

    /// <summary>Dropping a table that another refers to could delete the user's own rows, or their foreign key.</summary>
    public static void RequireUnreferenced(List<UpkeepTarget> targets)
    {
        var names = targets.Select(target => target.Table.Name).ToHashSet();
        foreach (var (_, table, facts, _) in targets)
        {
            if (facts.Referrers.Find(referrer => !names.Contains(referrer.Table)).Table is { } other)
                throw new StoreException($"the table '{table.Name}' cannot be dropped while '{other}' has a foreign key to it")
                {
                    Code = ErrorCode.Conflict,
                };
        }
    }

    /// <summary>The tables must have been claimed.</summary>
    public async Task DropAsync(List<UpkeepTarget> targets)
    {
        RequireUnreferenced(targets);
        foreach (var target in UpkeepTarget.ReferredToFirst(targets).AsEnumerable().Reverse())
            await Ddl.DropAsync(target.Table.Name).ConfigureAwait(false);
    }

    /// <summary>Refuses a definition that removes a column or key that a foreign key refers to. Warns of lost indexes.</summary>
    private void NoteLosses(TableDefinition old, TableDefinition table, TableFacts facts)
    {
        var gone = old.Columns.Select(column => column.Name).Where(column => table.Find(column) is null).ToList();
        if (
            gone.Concat(old.Key() is { } key && key != table.Key() ? [key] : []).FirstOrDefault(facts.IsReferredTo) is
            { } referred
        )
            throw new StoreException($"the new definition does not keep {table.Name}.{referred}, to which a foreign key refers")
            {
                Code = ErrorCode.Conflict,
            };
        Warnings.AddRange(
            from index in facts.Indexes
            from column in index.Value.Columns.Intersect(gone).Take(1)
            where !TableDdl.IsOwnIndex(old, index.Key)
            select $"your index '{index.Key}' has been dropped with the column {table.Name}.{column}"
        );
    }

    private async Task CreateAsync(TableGroup group, List<TableDefinition> created, HashSet<long> leftOut)
    {
        List<long>? documents =
            created.Count == 0 || leftOut.Count == 0
                ? null
                : [.. (await tables.Contents.DocumentsAsync().ConfigureAwait(false)).Except(leftOut)];
        foreach (var some in created.Chunk(SqlList.Longest))
        {
            if (await Ddl.TakenAsync([.. some.Select(table => table.Name)]).ConfigureAwait(false) is [var taken, ..])
                throw new StoreException($"the database has another object named '{taken}'; choose another name")
                {
                    Code = ErrorCode.NameTaken,
                };
        }
        foreach (var table in created)
        {
            await Ddl.CreateAsync(table).ConfigureAwait(false);
            await tables.WithTableName(table, tables.Contents.FillAsync(group.Scope, table, documents)).ConfigureAwait(false);
        }
    }

    /// <summary>Finds the documents whose rows are wrong, and corrects those rows.</summary>
    private async Task RefreshAsync(List<UpkeepTarget> targets, HashSet<long> leftOut)
    {
        SortedSet<long> wrong = [];
        foreach (var (group, table, _, _) in targets)
            wrong.UnionWith(await tables.Contents.CompareAsync(group.Scope, table).ConfigureAwait(false));
        wrong.ExceptWith(leftOut);

        List<StoredDocument> documents = [];
        await foreach (var some in new DocumentTable(tables.Sql).InOrderAsync([.. wrong]).ConfigureAwait(false))
            documents.AddRange(some);
        await Reconciliation
            .RunAsync(tables, targets, new([], [.. wrong.Except(documents.Select(document => document.Id))]))
            .ConfigureAwait(false);

        var nodes = 0L;
        foreach (var batch in documents.GroupBy(document => (nodes += document.Nodes) / NodesPerBatch, document => document.Id))
            await Reconciliation.RunAsync(tables, targets, DocumentChanges.Unchanged([.. batch])).ConfigureAwait(false);
    }
}
