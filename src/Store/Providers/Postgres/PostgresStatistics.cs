using XPathSql.Databases;
using XPathSql.Storage;
using XPathSql.Writing;

namespace XPathSql.Providers.Postgres;

/// <summary>Gives the planner fresh statistics after a load that is large for its store. Autovacuum sees to the rest.</summary>
internal static class PostgresStatistics
{
    private const long WorthVacuuming = 20_000;

    /// <summary>Below this many nodes, a load does not even spend a round trip on asking whether to analyze.</summary>
    private const long WorthAnalyzing = 1_000;

    /// <summary>The documents are stored by now, so nothing that happens here may fail the load.</summary>
    public static async Task RefreshAsync(StoreSql sql, LoadedRows loaded)
    {
        if (loaded.Nodes < WorthAnalyzing)
            return;
        string[] names =
        [
            .. DocumentTable.OwnedTables(loaded.Header.Schema).Select(table => table.Name),
            "document",
            "name",
            "path",
        ];
        var tables = string.Join(", ", names.Select(name => $"{{{name}}}"));
        try
        {
            var vacuum = await sql.WriteAsync(async transaction =>
                {
                    if (!await IsLargeAsync(sql, loaded).ConfigureAwait(false))
                        return false;
                    // Rows that were copied into bare tables are frozen, and need no VACUUM.
                    if (transaction.IsOwn && !loaded.RebuiltIndexes && loaded.Nodes >= WorthVacuuming)
                        return true;
                    await sql.ExecuteAsync($"ANALYZE (SKIP_LOCKED) {tables}").ConfigureAwait(false);
                    return false;
                })
                .ConfigureAwait(false);
            if (vacuum)
                await sql.ExecuteAsync($"VACUUM (ANALYZE, SKIP_LOCKED, TRUNCATE false) {tables}").ConfigureAwait(false);
        }
        catch (Exception error) when (error is StoreException or OperationCanceledException)
        {
            // Statistics change plans, never answers.
        }
    }

    /// <summary>A coordinator has no sizes for distributed tables, so there the load's own size decides.</summary>
    private static async Task<bool> IsLargeAsync(StoreSql sql, LoadedRows loaded) =>
        loaded.RebuiltIndexes
        || (
            loaded.Header.Distributed
                ? loaded.Nodes >= WorthVacuuming
                : await sql.AnyAsync(
                        "SELECT 1 FROM pg_class WHERE oid = $1::regclass AND reltuples < 5 * $2",
                        sql.Identifier("node"),
                        loaded.Nodes
                    )
                    .ConfigureAwait(false)
        );
}
