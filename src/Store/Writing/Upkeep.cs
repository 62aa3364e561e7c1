using XPathSql.Catalog;
using XPathSql.Databases;
using XPathSql.Indexes;
using XPathSql.Schemas.Rows;
using XPathSql.Storage;
using XPathSql.Views;

namespace XPathSql.Writing;

/// <summary>Updates node keys, optional indexes and materialized tables for a transaction's changed documents.</summary>
/// <param name="sql">Runs the statements.</param>
/// <param name="storeLock">The transaction's lock on the store.</param>
/// <param name="changes">What it has changed.</param>
/// <param name="names">The names of the added nodes.</param>
internal sealed class Upkeep(StoreSql sql, StoreLock storeLock, DocumentChanges changes, IEnumerable<CatalogName> names)
{
    /// <summary>True while the only growth that is due was postponed by an earlier load.</summary>
    private bool onlyRetries = true;

    /// <summary>Why the tables cannot grow now. It is set once the wait for their locks has timed out.</summary>
    private string? busy;

    /// <summary>The transaction commits as soon as this is done.</summary>
    public bool CommitsNext { get; init; }

    /// <summary>If a table refuses rows, find out whose they are. See <see cref="RefusedDocumentsException"/>.</summary>
    public bool FindsRefused { get; init; }

    /// <summary>What <see cref="BeforeUpdateAsync"/> has returned.</summary>
    public IReadOnlyList<RowNodes> RowsBefore { get; init; } = [];

    /// <summary>Warnings for the user, set by <see cref="RunAsync"/>.</summary>
    public List<LoadWarning> Warnings { get; } = [];

    /// <summary>Once it has run: <see cref="Dependents.WhyKeysDoNotLast"/>.</summary>
    public string? WhyKeysDoNotLast { get; private set; }

    /// <summary>Call it before documents are updated. It returns <see cref="MaterializedTables.RowsBefore"/>.</summary>
    public static async Task<List<RowNodes>> BeforeUpdateAsync(StoreSql sql, StoreHeader header, IReadOnlyList<long> documents)
    {
        if (await MaterializedTables.FindAsync(sql, header).ConfigureAwait(false) is not { } tables)
            return [];
        await RequireAllRowsAsync(tables, documents).ConfigureAwait(false);
        if (tables.Groups.Where(group => group.Tables[0].Key() is null).ToList() is not [_, ..] keyless)
            return [];
        var targets = await tables.PresentAsync(keyless).ConfigureAwait(false);
        return await tables.ReadingAsync(() => Reconciliation.NoteNodesAsync(tables, targets, documents)).ConfigureAwait(false);
    }

    /// <summary>Call it before documents are replaced or removed.</summary>
    public static async Task BeforeRemovalAsync(StoreSql sql, StoreHeader header, IReadOnlyList<long> documents)
    {
        if (
            documents.Count > 0
            && sql.Dialect.HasRowPolicies
            && await MaterializedTables.FindAsync(sql, header).ConfigureAwait(false) is { } tables
        )
            await RequireAllRowsAsync(tables, documents).ConfigureAwait(false);
    }

    /// <summary>Whether any materialized table passes a test of its definition and its state in the database.</summary>
    public static async Task<bool> AnyAsync(StoreSql sql, StoreHeader header, Func<TableFacts, TableDefinition, bool> test) =>
        await MaterializedTables.FindAsync(sql, header).ConfigureAwait(false) is { } tables
        && (await tables.PresentAsync(tables.Groups).ConfigureAwait(false)).Exists(each => test(each.Facts, each.Table));

    public async Task RunAsync()
    {
        // The first attempt takes only a shared lock. If the tables must grow, it is rolled back to release that lock. Otherwise
        // two writers that both need growth would deadlock.
        if (!sql.Provider.LocksOutReaders)
            await AttemptAsync(mayGrow: true).ConfigureAwait(false);
        else if (!await storeLock.TryAsync(() => AttemptAsync(mayGrow: false)).ConfigureAwait(false))
            await GrowAsync().ConfigureAwait(false);
    }

    /// <summary>A row that a policy hides from this role would stay behind, or be written a second time.</summary>
    private static async Task RequireAllRowsAsync(MaterializedTables tables, IReadOnlyList<long> documents)
    {
        var targets = tables.Sql.Dialect.HasRowPolicies ? await tables.PresentAsync(tables.Groups).ConfigureAwait(false) : [];
        foreach (var (group, table, _, _) in targets.Where(target => target.Facts.IsUnderPolicy))
        {
            if (
                await tables.ReadingAsync(() => tables.Contents.CompareAsync(group.Scope, table, documents)).ConfigureAwait(false)
                is [_, ..]
            )
                throw new StoreException(
                    $"a row-level policy on the table '{table.Name}' hides some rows of the documents from this role, "
                        + "which so cannot change them"
                );
        }
    }

    private async Task GrowAsync()
    {
        try
        {
            var timeout = onlyRetries ? TimeSpan.Zero : LockRetry.TimeoutOfLoad(sql);
            await LockRetry.RunAsync(sql, storeLock, timeout, () => AttemptAsync(mayGrow: true)).ConfigureAwait(false);
        }
        catch (BusyException error)
        {
            busy = error.Message;
            await AttemptAsync(mayGrow: true).ConfigureAwait(false);
        }
    }

    /// <summary>False if a definition must change and may not, since other writers may be relying on it.</summary>
    private async Task<bool> AttemptAsync(bool mayGrow)
    {
        if (!storeLock.OwnsTables)
            await (mayGrow ? storeLock.TakeForTablesAsync() : storeLock.KeepTablesAsync()).ConfigureAwait(false);
        Warnings.Clear();
        var header = storeLock.Header;
        var dependents = await Dependents.ReadAsync(sql, header).ConfigureAwait(false);
        await KeepKeysAsync(dependents).ConfigureAwait(false);

        // The indexes come first, since the queries that fill the tables may use them.
        foreach (var index in OptionalIndex.In(sql, header with { Indexes = dependents.Indexes }))
            await index.UpdateAsync(changes).ConfigureAwait(false);
        if (dependents.Groups.Count > 0)
        {
            var tables = await MaterializedTables.OpenAsync(sql, header, dependents).ConfigureAwait(false);
            tables.RowsBefore = RowsBefore;
            var targets = await tables.PresentAsync(tables.Groups).ConfigureAwait(false);
            if (changes.Added.Count == 0)
                await Reconciliation.RunAsync(tables, targets, changes).ConfigureAwait(false);
            else if (!await tables.ReadingAsync(() => WriteRowsAsync(tables, targets, mayGrow)).ConfigureAwait(false))
                return false;
            await tables.Ddl.ConfirmAsync().ConfigureAwait(false);
        }

        Warnings.AddRange(
            await NamespaceMisses
                .FindAsync(sql, header, [.. dependents.Groups, .. dependents.Views], names, changes.Added)
                .ConfigureAwait(false)
        );
        return true;
    }

    private async Task KeepKeysAsync(Dependents dependents)
    {
        if ((WhyKeysDoNotLast = dependents.WhyKeysDoNotLast) is not null)
            return;
        KeyTable keys = new(sql);
        await keys.DeleteAsync(changes.Removed.Except(changes.Added)).ConfigureAwait(false);
        await keys.FollowAsync(changes.Moved).ConfigureAwait(false);
    }

    private async Task<bool> WriteRowsAsync(MaterializedTables tables, List<UpkeepTarget> targets, bool mayGrow)
    {
        foreach (var group in targets.Select(target => target.Group).Distinct().ToList())
        {
            if (await Growth.FindAsync(tables, group, changes).ConfigureAwait(false) is not { } growth)
                continue;
            onlyRetries &= !growth.HasNewStructure;
            if (!mayGrow)
                return false;
            if (await growth.RunAsync(busy, CommitsNext, Warnings.Add).ConfigureAwait(false) is { } grown)
                targets = [.. targets.Where(target => target.Group != group), .. grown];
        }

        await (
            FindsRefused
                ? new RefusalSearch(tables, targets, changes).RunAsync()
                : Reconciliation.RunAsync(tables, targets, changes)
        ).ConfigureAwait(false);
        if (tables.HasNewKeys)
            Warnings.Add(
                new()
                {
                    Document = await tables.NameOfAsync(changes.Replaced.Keys.Max()).ConfigureAwait(false),
                    Message =
                        "The replaced records were too many to compare, and have new keys. "
                        + "To keep keys, give their table a unique index.",
                }
            );
        foreach (var group in targets.Select(target => target.Group).Distinct())
            Warnings.AddRange(await TypeMismatches.OfTableAsync(tables, group, changes.Added).ConfigureAwait(false));
        return true;
    }
}
