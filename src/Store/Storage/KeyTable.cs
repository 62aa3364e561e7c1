using XPathSql.Databases;
using XPathSql.Schemas;
using XPathSql.Schemas.Editing;
using XPathSql.Translator.Backend;

namespace XPathSql.Storage;

/// <summary>The table through which a node keeps its key when its id changes. See <c>{node_key}</c> in catalog.sql.</summary>
internal sealed class KeyTable(StoreSql sql)
{
    public const string Name = "node_key";

    public const int FirstFormat = PlanTarget.FormatWithLastingKeys;

    public static Invariant Invariant { get; } =
        new(
            $"the {Name} table has rows of no stored document",
            "SELECT count(*) FROM {node_key} AS k WHERE NOT EXISTS (SELECT 1 FROM {document} AS d WHERE d.id = k.doc)"
        );

    /// <summary>Lets the nodes of updated documents keep their keys.</summary>
    public async Task FollowAsync(IReadOnlyDictionary<long, NodeMoves> moved)
    {
        foreach (var some in moved.Keys.Chunk(SqlList.Longest))
        {
            var before = await ReadAsync(some).ConfigureAwait(false);
            await DeleteAsync(before.Select(runs => runs.Key)).ConfigureAwait(false);
            await AddAsync(some.SelectMany(document => moved[document].KeysAfter(document, [.. before[document]])))
                .ConfigureAwait(false);
        }
    }

    public async Task AddAsync(IEnumerable<KeyRun> runs)
    {
        foreach (var some in runs.Where(run => !run.IsDefault).Chunk(SqlList.Longest))
        {
            var rows = SqlList.Rows(some.Select(run => new[] { run.Document, run.First, run.Last, run.Origin, run.Shift }));
            await sql.ExecuteAsync($"INSERT INTO {{node_key}} (doc, first, last, origin, shift) {rows}").ConfigureAwait(false);
        }
    }

    public async Task DeleteAsync(IEnumerable<long> documents)
    {
        foreach (var some in documents.Chunk(SqlList.Longest))
            await sql.ExecuteAsync($"DELETE FROM {{node_key}} WHERE doc IN ({SqlList.Integers(some)})").ConfigureAwait(false);
    }

    /// <summary>The rows of some documents, each document's in the order of its ids.</summary>
    private async Task<ILookup<long, KeyRun>> ReadAsync(IEnumerable<long> documents) =>
        (
            await sql.QueryAsync(
                    $"SELECT doc, first, last, origin, shift FROM {{node_key}} WHERE doc IN ({SqlList.Integers(documents)}) "
                        + "ORDER BY doc, first",
                    row => new KeyRun(row.Long(0), row.Long(1), row.Long(2), row.Long(3), row.Long(4))
                )
                .ConfigureAwait(false)
        ).ToLookup(run => run.Document);
}
