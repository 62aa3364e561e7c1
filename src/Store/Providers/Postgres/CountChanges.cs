using System.Numerics;
using XPathSql.Catalog;
using XPathSql.Databases;
using XPathSql.Schemas.Rows;

namespace XPathSql.Providers.Postgres;

/// <summary>
/// How writers of a concurrent store change the path counts without waiting for each other: each inserts its changes into the
/// census, under the negative of a document id that is its alone. A path's count is its own plus all its changes.
/// </summary>
internal sealed class CountChanges(Database database, CancellationToken cancellationToken)
{
    /// <summary>The documents between one summing up of the changes and the next.</summary>
    private const int Period = 256;

    private const string Totals = "SELECT path, sum(nodes)::bigint AS nodes FROM {census} WHERE doc < 0 GROUP BY path";

    /// <summary>The path table with whole counts, to read from under an alias.</summary>
    public static string Paths(StoreHeader header) =>
        header.IsConcurrent
            ? "(SELECT id, parent, name, own.nodes + coalesce(changes.nodes, 0) AS nodes, "
                + $"{string.Join(", ", new MarkColumns(header.Format).Names)} "
                + $"FROM {{path}} AS own LEFT JOIN ({Totals}) AS changes ON changes.path = own.id)"
            : "{path}";

    /// <summary>
    /// Now and then it also sums up the changes, or has plans made again for the new counts. The two are kept far apart: under
    /// SERIALIZABLE the one reads what others write, and the other writes what they read, which together would fail them.
    /// </summary>
    public async Task AddAsync(IReadOnlyList<PathTally> changes, IReadOnlyList<long> added)
    {
        var ids = added.Count > 0 ? added : await database.ReserveDocumentIdsAsync(1, cancellationToken).ConfigureAwait(false);
        foreach (var chunk in changes.Where(change => change.Nodes != 0).Chunk(4 * SqlList.Longest))
        {
            var rows = SqlList.Values(chunk.Select(change => new[] { -ids[0], change.Path, change.Nodes }));

            // A promoted subscriber gives out again the ids that its publisher used for removals and updates.
            await database
                .ExecuteAsync(
                    $"INSERT INTO {{census}} AS earlier (doc, path, nodes) {rows} "
                        + "ON CONFLICT (doc, path) DO UPDATE SET nodes = earlier.nodes + excluded.nodes",
                    cancellationToken
                )
                .ConfigureAwait(false);
        }

        if (ids.Any(id => id % Period == Period * 3 / 4))
        {
            await TryAsync(
                    "WITH free AS MATERIALIZED (SELECT doc, path FROM {census} WHERE doc < 0 FOR UPDATE SKIP LOCKED), "
                        + "gone AS (DELETE FROM {census} WHERE (doc, path) IN (SELECT * FROM free) RETURNING path, nodes) "
                        + $"INSERT INTO {{census}} (doc, path, nodes) SELECT {-ids[0]}::bigint, path, sum(nodes) FROM gone "
                        + "GROUP BY path HAVING sum(nodes) <> 0"
                )
                .ConfigureAwait(false);
        }

        if (
            ids.Any(id => BitOperations.IsPow2(id) || id % (4 * Period) == 0)
            || changes.Sum(change => Math.Abs(change.Nodes)) >= EncodedDocument.CensusNodes
        )
            await TryAsync($"{StoreLock.Raise} WHERE EXISTS (SELECT FROM {{store}} FOR NO KEY UPDATE SKIP LOCKED)")
                .ConfigureAwait(false);
    }

    /// <summary>Moves all the changes into the path table. There must be no other writer.</summary>
    public Task FoldAsync() =>
        database.ExecuteAsync(
            $"UPDATE {{path}} AS own SET nodes = own.nodes + changes.nodes FROM ({Totals}) AS changes "
                + "WHERE changes.path = own.id; "
                + "DELETE FROM {census} WHERE doc < 0",
            cancellationToken
        );

    /// <summary>For what can be left to a later writer, if another has done it since this transaction's snapshot.</summary>
    private async Task TryAsync(string template)
    {
        try
        {
            await Transaction.TryAsync(database, RunAsync, cancellationToken).ConfigureAwait(false);
        }
        catch (StoreException error) when (error.Code == ErrorCode.Transient)
        {
            // Nothing depends on it but speed.
        }

        async Task<bool> RunAsync()
        {
            await database.ExecuteAsync(template, cancellationToken).ConfigureAwait(false);
            return true;
        }
    }
}
