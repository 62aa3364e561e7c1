using System.Numerics;
using XPathSql.Catalog;
using XPathSql.Databases;
using XPathSql.Schemas;
using XPathSql.Schemas.Rows;

namespace XPathSql.Providers.Postgres;

/// <summary>
/// The locks of a store whose writers work side by side. A writer takes the store's own lock only to change the catalogue, and
/// puts its changes to the path counts in rows of its own; see <see cref="PathTable.Changes"/>.
/// </summary>
internal sealed class ConcurrentStoreLock(StoreSql sql, StoreHeader header) : StoreLock(sql, header)
{
    /// <summary>The stored changes are compacted once in this many documents.</summary>
    private const int Period = 256;

    private const string IfFree = " WHERE EXISTS (SELECT FROM {store} FOR NO KEY UPDATE SKIP LOCKED)";

    public override async Task TakeAsync()
    {
        if (!IsHeld && await Sql.ExecuteAsync(MayNotWait ? Touch + IfFree : Touch).ConfigureAwait(false) == 0 && MayNotWait)
            throw new LockOrderException();
        IsHeld = true;
    }

    public override Task TakeForWritingAsync() => Task.CompletedTask;

    /// <summary>Writers take this lock last, so it cannot deadlock with the locks on the catalogue or on names.</summary>
    public override async Task TakeForTablesAsync()
    {
        // Nothing else updates name 0. So KeepTablesAsync fails only on snapshots that are older than this change.
        await Sql.ExecuteAsync("LOCK {view} IN EXCLUSIVE MODE; UPDATE {name} SET kind = kind WHERE id = 0").ConfigureAwait(false);
        OwnsTables = true;
    }

    public override Task KeepTablesAsync() =>
        Sql.ExecuteAsync(
            $"LOCK {{view}} IN ROW SHARE MODE; SELECT FROM {{name}} WHERE id = 0 AND {PostgresSql.HasFixedSnapshot} FOR SHARE"
        );

    /// <summary>
    /// Stores the changes. Now and then it also compacts the earlier changes, or invalidates cached plans, but never both at
    /// once. Compacting reads what other writers write, and invalidating writes what they read. Together they would make
    /// serializable transactions fail.
    /// </summary>
    public override async Task CountUnlockedAsync(IReadOnlyList<PathTally> changes, IReadOnlyList<long> added)
    {
        var ids = added.Count > 0 ? added : await Sql.Database.ReserveDocumentIdsAsync(1, Sql.Token).ConfigureAwait(false);
        foreach (var chunk in changes.Where(change => change.Nodes != 0).Chunk(4 * SqlList.Longest))
        {
            var rows = SqlList.Values(chunk.Select(change => new[] { -ids[0], change.Path, change.Nodes }));

            // The row may exist: a promoted subscriber reuses the ids that its publisher spent on removals and updates.
            await Sql.ExecuteAsync(
                    $"INSERT INTO {{census}} AS earlier (doc, path, nodes) {rows} "
                        + "ON CONFLICT (doc, path) DO UPDATE SET nodes = earlier.nodes + excluded.nodes"
                )
                .ConfigureAwait(false);
        }

        if (ids.Any(id => id % Period == Period * 3 / 4))
            await TryAsync(
                    "WITH free AS MATERIALIZED (SELECT doc, path FROM {census} WHERE doc < 0 FOR UPDATE SKIP LOCKED), "
                        + "gone AS (DELETE FROM {census} WHERE (doc, path) IN (SELECT * FROM free) RETURNING path, nodes) "
                        + $"INSERT INTO {{census}} (doc, path, nodes) SELECT {-ids[0]}::bigint, path, sum(nodes) FROM gone "
                        + "GROUP BY path HAVING sum(nodes) <> 0"
                )
                .ConfigureAwait(false);
        if (
            ids.Any(id => BitOperations.IsPow2(id) || id % (4 * Period) == 0)
            || changes.Sum(change => Math.Abs(change.Nodes)) >= EncodedDocument.CensusNodes
        )
            await TryAsync(RaiseGeneration + IfFree).ConfigureAwait(false);
    }

    /// <summary>Runs a statement that affects only speed. After a conflict, it is left to a later writer.</summary>
    private Task<StoreException?> TryAsync(string template) =>
        Sql.AttemptAsync(() => Sql.ExecuteAsync(template), error => error.Code == ErrorCode.Transient);
}
