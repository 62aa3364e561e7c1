using XPathSql.Databases;
using XPathSql.Schemas;
using XPathSql.Storage;

namespace XPathSql.Providers.Postgres;

/// <summary>What a load added. <paramref name="Frozen"/> rows are marked visible already, and need no VACUUM.</summary>
internal readonly record struct LoadedRows(long Nodes, bool Frozen, bool Distributed);

/// <summary>Gives the planner fresh statistics after a load that is large for its store. Autovacuum sees to the rest.</summary>
internal static class PostgresStatistics
{
    private const long WorthVacuuming = 20_000;

    /// <summary>A request that stores one small document should not pay even for asking.</summary>
    private const long WorthAnalyzing = 1_000;

    /// <summary>The documents are stored by now, so nothing that happens here may fail the load.</summary>
    public static async Task RefreshAsync(Database database, Schema schema, LoadedRows growth, CancellationToken cancellationToken)
    {
        if (growth.Nodes < WorthAnalyzing)
            return;
        string[] names = [.. DocumentTable.OwnedTables(schema).Select(table => table.Name), "document", "name", "path"];
        var tables = string.Join(", ", names.Select(name => $"{{{name}}}"));
        try
        {
            var vacuum = await database
                .WriteAsync(
                    async transaction =>
                    {
                        if (!await IsLargeAsync(database, growth, cancellationToken).ConfigureAwait(false))
                            return false;
                        if (transaction.IsOwn && !growth.Frozen && growth.Nodes >= WorthVacuuming)
                            return true;
                        await database.ExecuteAsync($"ANALYZE (SKIP_LOCKED) {tables}", cancellationToken).ConfigureAwait(false);
                        return false;
                    },
                    cancellationToken
                )
                .ConfigureAwait(false);
            if (vacuum)
            {
                await database
                    .ExecuteAsync($"VACUUM (ANALYZE, SKIP_LOCKED, TRUNCATE false) {tables}", cancellationToken)
                    .ConfigureAwait(false);
            }
        }
        catch (Exception error) when (error is StoreException or OperationCanceledException)
        {
            // Statistics change plans, never answers.
        }
    }

    /// <summary>A coordinator has no sizes for distributed tables, so there the load's own size decides.</summary>
    private static async Task<bool> IsLargeAsync(Database database, LoadedRows growth, CancellationToken cancellationToken) =>
        growth.Frozen
        || (
            growth.Distributed
                ? growth.Nodes >= WorthVacuuming
                : await database
                    .IntegerAsync(
                        "SELECT 1 FROM pg_class WHERE oid = $1::regclass AND reltuples < 5 * $2",
                        cancellationToken,
                        database.Expand("{node}"),
                        growth.Nodes
                    )
                    .ConfigureAwait(false)
                    is not null
        );
}
