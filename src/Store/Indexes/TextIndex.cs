using XPathSql.Catalog;
using XPathSql.Databases;
using XPathSql.Schemas;
using XPathSql.Translator;
using XPathSql.Translator.Unicode;

namespace XPathSql.Indexes;

/// <summary>The entries of the text index, within one transaction.</summary>
internal sealed class TextIndex(Database database, CancellationToken cancellationToken)
{
    /// <summary>The labels whose rows are read by one statement. Whole blocks, so that a page ends its last one.</summary>
    private const int PageLabels = 256 * TextKey.BlockLabels;

    private bool IsEmbedded => database.Kind == DatabaseKind.Sqlite;

    /// <summary>With no ids, for all the documents.</summary>
    public async Task AddAsync(IReadOnlyList<long>? documents)
    {
        var last = IsEmbedded
            ? await database.IntegerAsync("SELECT max(id) FROM {text}", cancellationToken).ConfigureAwait(false)
            : null;
        await ComputeAsync(documents, InsertAsync).ConfigureAwait(false);
        if (IsEmbedded)
            await RunAsync($"INSERT INTO {{text_index}} (rowid, body) SELECT id, body FROM {{text}} WHERE id > {last ?? 0}")
                .ConfigureAwait(false);
    }

    public async Task RemoveAsync(IReadOnlyList<long> documents)
    {
        foreach (var some in documents.Chunk(SqlList.Longest))
        {
            var rows = $"FROM {{text}} WHERE doc IN ({SqlList.Integers(some)})";
            if (IsEmbedded)
                await RunAsync(
                        $"INSERT INTO {{text_index}} ({{text_index}}, rowid, body) SELECT 'delete', id, body {rows} ORDER BY id"
                    )
                    .ConfigureAwait(false);
            await RunAsync($"DELETE {rows}").ConfigureAwait(false);
        }
    }

    /// <summary>The bodies of some entries from all over the store.</summary>
    public Task<List<string>> SampleAsync() =>
        database.QueryAsync(
            IsEmbedded
                ? "WITH RECURSIVE place(at) AS (SELECT 0 UNION ALL SELECT at + 1 FROM place LIMIT 100) SELECT body FROM place "
                    + "CROSS JOIN {text} ON id BETWEEN (SELECT max(id) FROM {text}) * at / 100 + 1 "
                    + "AND (SELECT max(id) FROM {text}) * at / 100 + 4"
                : "SELECT body FROM {text} TABLESAMPLE SYSTEM "
                    + "(least(100, 100.0 * 40 * 8192 / (pg_relation_size($1::regclass) + 1))) REPEATABLE (1)",
            row => row.GetString(0),
            cancellationToken,
            IsEmbedded ? [] : [database.Expand("{text}")]
        );

    /// <summary>Gives the entries that the documents should have, some at a time.</summary>
    public async Task ComputeAsync(IReadOnlyList<long>? documents, Func<List<TextEntry>, Task> take)
    {
        TextEntries entries = new();
        await foreach (
            var some in new DocumentTable(database, SchemaRegistry.Default)
                .InOrderAsync(documents, cancellationToken)
                .ConfigureAwait(false)
        )
        {
            foreach (var page in Pages(some))
            {
                await ReadAsync(page, entries).ConfigureAwait(false);
                entries.EndBlock();
                await take(entries.Made).ConfigureAwait(false);
                entries.Made.Clear();
            }
        }
    }

    /// <summary>Each stretch is a document's id and first label, and the first and last labels to read.</summary>
    private static IEnumerable<List<long[]>> Pages(List<StoredDocument> documents)
    {
        var (page, labels) = (new List<long[]>(), 0L);
        foreach (var (id, root, last, _) in documents)
        {
            for (var first = root; first <= last; first += PageLabels)
            {
                page.Add([id, root, first, Math.Min(first + PageLabels - 1, last)]);
                if ((labels += page[^1][3] - first + 1) < PageLabels)
                    continue;
                yield return page;
                (page, labels) = ([], 0);
            }
        }

        if (page.Count > 0)
            yield return page;
    }

    /// <summary>Both databases read each stretch in turn, through the key.</summary>
    private Task ReadAsync(List<long[]> page, TextEntries entries) =>
        database.ScanAsync(
            $"SELECT column1, column2, id, kind, lead, value FROM {SqlList.Values(page)} AS stretch CROSS JOIN "
                + (
                    IsEmbedded
                        ? "{node} WHERE id BETWEEN column3 AND column4"
                        : "LATERAL (SELECT * FROM {node} WHERE doc = column1 AND id BETWEEN column3 AND column4 ORDER BY id) AS n"
                ),
            rows =>
            {
                while (rows.Read())
                    entries.Add(
                        rows.Long(0),
                        rows.Long(1),
                        rows.Long(2),
                        (NodeKind)rows.Int(3),
                        rows.TextOrNull(4),
                        rows.TextOrNull(5)
                    );
            },
            cancellationToken
        );

    private async Task InsertAsync(List<TextEntry> entries)
    {
        foreach (var some in entries.Chunk(SqlList.Longest))
        {
            var rows = some.Select(
                (entry, index) => $"({SqlList.Integers([entry.Document, entry.First, entry.Part])}, ${index + 1})"
            );
            await database
                .ExecuteAsync(
                    $"INSERT INTO {{text}} (doc, first, part, body) VALUES {string.Join(", ", rows)}",
                    cancellationToken,
                    [.. some.Select(entry => entry.Body)]
                )
                .ConfigureAwait(false);
        }
    }

    private Task<int> RunAsync(string template) => database.ExecuteAsync(template, cancellationToken);
}
