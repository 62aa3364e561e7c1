using XPathSql.Databases;
using XPathSql.Schemas;
using XPathSql.Translator.Backend;

namespace XPathSql.Storage;

/// <summary>The nodes of a document from <c>First</c> to <c>Last</c>, whose keys have the numbers id + <c>Shift</c>.</summary>
internal readonly record struct KeyRun(long Document, long First, long Last, long Origin, long Shift)
{
    /// <summary>Whether these are the keys that the nodes have without a row in the table.</summary>
    public bool IsDefault => Origin == Document && Shift == 0;

    public static KeyRun Of(long document, long id, NodeKey key) => new(document, id, id, key.Origin, key.Number - id);
}

/// <summary>The table through which a node keeps its key when its id changes. See <c>{node_key}</c> in catalog.sql.</summary>
internal sealed class KeyTable(Database database, CancellationToken cancellationToken)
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
            var rows = some.Select(run => $"({SqlList.Integers([run.Document, run.First, run.Last, run.Origin, run.Shift])})");
            await database
                .ExecuteAsync(
                    $"INSERT INTO {{node_key}} (doc, first, last, origin, shift) VALUES {string.Join(", ", rows)}",
                    cancellationToken
                )
                .ConfigureAwait(false);
        }
    }

    public async Task DeleteAsync(IEnumerable<long> documents)
    {
        foreach (var some in documents.Chunk(SqlList.Longest))
            await database
                .ExecuteAsync($"DELETE FROM {{node_key}} WHERE doc IN ({SqlList.Integers(some)})", cancellationToken)
                .ConfigureAwait(false);
    }

    /// <summary>The rows of some documents, each document's in the order of its ids.</summary>
    private async Task<ILookup<long, KeyRun>> ReadAsync(IEnumerable<long> documents) =>
        (
            await database
                .QueryAsync(
                    $"SELECT doc, first, last, origin, shift FROM {{node_key}} WHERE doc IN ({SqlList.Integers(documents)}) "
                        + "ORDER BY doc, first",
                    row => new KeyRun(row.Long(0), row.Long(1), row.Long(2), row.Long(3), row.Long(4)),
                    cancellationToken
                )
                .ConfigureAwait(false)
        ).ToLookup(run => run.Document);
}
