using XPathSql.Databases;
using XPathSql.Schemas;
using XPathSql.Schemas.Summary;
using XPathSql.Storage;
using XPathSql.Translator;

namespace XPathSql.Indexes;

/// <summary>The entries of the text index, within one transaction.</summary>
internal sealed class TextIndex(Database database, CancellationToken cancellationToken)
{
    /// <summary>The labels whose rows are read by one statement. Whole blocks, so that a page ends its last one.</summary>
    private const int PageLabels = 256 * TextBlocks.BlockLabels;

    /// <summary>Renewing one block costs about as much as making the entries for this many labels.</summary>
    private const long LabelsPerRenewal = 500;

    private bool IsEmbedded => database.Kind == DatabaseKind.Sqlite;

    /// <summary>With no ids, for all the documents.</summary>
    public Task AddAsync(IReadOnlyList<long>? documents) => IndexingAsync(() => ComputeAsync(documents, InsertAsync));

    public async Task RemoveAsync(IReadOnlyList<long> documents)
    {
        foreach (var some in documents.Chunk(SqlList.Longest))
            await DeleteAsync($"doc IN ({SqlList.Integers(some)})").ConfigureAwait(false);
    }

    /// <summary>
    /// Makes again just the entries that some rows reach, in the documents where that is less work than making all. Returns
    /// those.
    /// </summary>
    public async Task<List<long>> RenewAsync(ILookup<long, long> rows)
    {
        List<long> renewed = [];
        await foreach (
            var some in new DocumentTable(database, SchemaRegistry.Default)
                .InOrderAsync([.. rows.Select(each => each.Key)], cancellationToken)
                .ConfigureAwait(false)
        )
        {
            foreach (var document in some.Where(document => rows[document.Id].Count() * LabelsPerRenewal <= document.Nodes))
            {
                foreach (var block in rows[document.Id].Select(id => TextBlocks.BlockOf(id, document.Root)).Distinct())
                    await RenewAsync(document, block).ConfigureAwait(false);
                renewed.Add(document.Id);
            }
        }
        return renewed;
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

    /// <summary>
    /// An entry repeats the end of the text before it, so the stretch grows until it has that much on both sides.
    /// </summary>
    private async Task RenewAsync(StoredDocument document, long block)
    {
        var (id, root, last, _) = document;
        for (long reach = TextBlocks.BlockLabels; ; reach *= 4)
        {
            var (from, next) = (Math.Max(root, block - reach), block + TextBlocks.BlockLabels);
            var to = Math.Min(last, next + reach - 1);
            TextEntries entries = new();
            async Task<bool> HasEnoughAsync(long first, long final)
            {
                var before = entries.TextLength;
                await ReadAsync(
                        [
                            [id, root, first, final],
                        ],
                        entries
                    )
                    .ConfigureAwait(false);
                return entries.TextLength - before >= TextEntries.Overlap;
            }

            var startsRight = await HasEnoughAsync(from, block - 1).ConfigureAwait(false) || from == root;
            await ReadAsync(
                    [
                        [id, root, block, Math.Min(last, next - 1)],
                    ],
                    entries
                )
                .ConfigureAwait(false);
            if (!startsRight || !(await HasEnoughAsync(next, to).ConfigureAwait(false) || to == last))
                continue;
            entries.EndBlock();
            await DeleteAsync($"doc = {id} AND first BETWEEN {block} AND {to}").ConfigureAwait(false);
            await IndexingAsync(() => InsertAsync(entries.Made.FindAll(entry => entry.First >= block))).ConfigureAwait(false);
            return;
        }
    }

    /// <summary>SQLite's trigrams are in a table of their own, which must be told of the entries that the work inserts.</summary>
    private async Task IndexingAsync(Func<Task> insert)
    {
        var last = IsEmbedded
            ? await database.IntegerAsync("SELECT max(id) FROM {text}", cancellationToken).ConfigureAwait(false)
            : null;
        await insert().ConfigureAwait(false);
        if (IsEmbedded)
            await RunAsync($"INSERT INTO {{text_index}} (rowid, body) SELECT id, body FROM {{text}} WHERE id > {last ?? 0}")
                .ConfigureAwait(false);
    }

    private async Task DeleteAsync(string condition)
    {
        var rows = $"FROM {{text}} WHERE {condition}";
        if (IsEmbedded)
            await RunAsync(
                    $"INSERT INTO {{text_index}} ({{text_index}}, rowid, body) SELECT 'delete', id, body {rows} ORDER BY id"
                )
                .ConfigureAwait(false);
        await RunAsync($"DELETE {rows}").ConfigureAwait(false);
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
