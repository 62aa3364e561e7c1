using System.Diagnostics;
using XPathSql.Catalog;
using XPathSql.Databases;
using XPathSql.Flattening;
using XPathSql.Schemas.Rows;

namespace XPathSql.Tables;

/// <summary>
/// Keeps materialized tables and optional indexes in step with the documents that a transaction has changed.
/// </summary>
internal static class TableUpkeep
{
    /// <summary>Call it last, with the <paramref name="names"/> of the added nodes. Returns what the user should know.</summary>
    public static async Task<List<LoadWarning>> RunAsync(
        Database database,
        StoreLock storeLock,
        DocumentChanges changes,
        IEnumerable<CatalogName> names,
        CancellationToken cancellationToken
    )
    {
        var (added, removed) = changes;
        if (!storeLock.ExcludesWriters)
        {
            // The rollback gives up the shared lock, or two writers that both need the tables to grow would deadlock.
            List<LoadWarning>? warnings = null;
            async Task<bool> BesideOthersAsync()
            {
                await storeLock.KeepTablesAsync(cancellationToken).ConfigureAwait(false);
                return (warnings = await TryAsync().ConfigureAwait(false)) is not null;
            }

            await Transaction.TryAsync(database, BesideOthersAsync, cancellationToken).ConfigureAwait(false);
            if (warnings is not null)
                return warnings;

            await storeLock.TakeForTablesAsync(cancellationToken).ConfigureAwait(false);
        }

        return await TryAsync().ConfigureAwait(false) ?? throw new UnreachableException();

        // Null if a definition must change, and other writers may be relying on it.
        async Task<List<LoadWarning>?> TryAsync()
        {
            var (groups, views, indexes) = await Dependents
                .ReadAsync(database, storeLock.Header, cancellationToken)
                .ConfigureAwait(false);

            // The indexes come first, since the queries that fill the tables may use them.
            foreach (var index in indexes)
                await index.UpdateAsync(database, storeLock.Header.Schema, changes, cancellationToken).ConfigureAwait(false);
            if ((groups.Count == 0 ? [] : await TryTablesAsync(groups).ConfigureAwait(false)) is not { } warnings)
                return null;

            return
            [
                .. warnings,
                .. await NamespaceMisses
                    .FindAsync(database, storeLock.Header, [.. groups, .. views], names, added, cancellationToken)
                    .ConfigureAwait(false),
            ];
        }

        async Task<List<LoadWarning>?> TryTablesAsync(List<TableGroup> groups)
        {
            var tables = await MaterializedTables
                .OpenAsync(database, storeLock.Header, groups, cancellationToken)
                .ConfigureAwait(false);

            // A table that its user has dropped must not stop the store from working.
            var present = await tables.Ddl.FindAsync(tables.Groups.SelectMany(group => group.Tables)).ConfigureAwait(false);
            foreach (var table in tables.Groups.SelectMany(group => group.Tables).Where(table => present.Contains(table.Name)))
                await tables.Contents.ClearAsync(table, removed).ConfigureAwait(false);
            return added.Count == 0 ? [] : await tables.ReadingAsync(() => AddAsync(tables, present)).ConfigureAwait(false);
        }

        async Task<List<LoadWarning>?> AddAsync(MaterializedTables tables, List<string> present)
        {
            List<LoadWarning> warnings = [];
            foreach (var stored in tables.Groups.Where(group => group.Tables.Any(table => present.Contains(table.Name))))
            {
                var news = await Growth.FindAsync(tables, stored, added).ConfigureAwait(false);
                if (news is not null && !storeLock.ExcludesWriters)
                    return null;
                var (group, filled) = news is null
                    ? (stored, [])
                    : await Growth.RunAsync(tables, stored, news, warnings.Add).ConfigureAwait(false);
                foreach (var table in group.Tables.Where(table => present.Contains(table.Name) && !filled.Contains(table.Name)))
                    await tables.Contents.FillAsync(group.Scope, table, added).ConfigureAwait(false);
            }

            return warnings;
        }
    }
}
