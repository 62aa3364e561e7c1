using XPathSql.Catalog;
using XPathSql.Databases;
using XPathSql.Flattening;

namespace XPathSql.Tables;

/// <summary>Keeps materialized tables in step with the documents that a transaction has added and removed.</summary>
internal static class TableUpkeep
{
    /// <summary>Call it last, under the store's lock. Returns what the user should know.</summary>
    public static async Task<List<LoadWarning>> RunAsync(
        Database database,
        StoreHeader header,
        IReadOnlyList<long> added,
        IReadOnlyList<long> removed,
        CancellationToken cancellationToken
    )
    {
        if (await MaterializedTables.FindAsync(database, header, cancellationToken).ConfigureAwait(false) is not { } tables)
            return [];

        // A table that its user has dropped must not stop the store from working.
        var present = await tables.Ddl.FindAsync(tables.Groups.SelectMany(group => group.Tables)).ConfigureAwait(false);
        foreach (var table in tables.Groups.SelectMany(group => group.Tables).Where(table => present.Contains(table.Name)))
            await tables.Contents.ClearAsync(table, removed).ConfigureAwait(false);
        return added.Count == 0 ? [] : await tables.ReadingAsync(AddAsync).ConfigureAwait(false);

        async Task<List<LoadWarning>> AddAsync()
        {
            List<LoadWarning> warnings = [];
            foreach (var stored in tables.Groups.Where(group => group.Tables.Any(table => present.Contains(table.Name))))
            {
                var (group, filled) = await Growth.RunAsync(tables, stored, added, warnings.Add).ConfigureAwait(false);
                foreach (var table in group.Tables.Where(table => present.Contains(table.Name) && !filled.Contains(table.Name)))
                    await tables.Contents.FillAsync(group.Scope, table, added).ConfigureAwait(false);
            }

            return warnings;
        }
    }
}
