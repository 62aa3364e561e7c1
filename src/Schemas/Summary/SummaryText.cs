using XPathSql.Schemas.Reading;
using XPathSql.Translator;

namespace XPathSql.Schemas.Summary;

/// <summary>Makes the text index's entries from ranges of rows. Each entry covers one block of ids.</summary>
internal sealed class SummaryText(SummaryStorage storage) : ITextSource
{
    /// <summary>How many ids one statement reads. It is a multiple of the block size, so no block spans two pages.</summary>
    private const int PageIds = 256 * TextBlocks.BlockLabels;

    /// <summary>Renewing one block costs about as much as making the entries for this many nodes.</summary>
    private const long NodesPerRenewal = 500;

    public async Task ComputeAsync(IStoreSql sql, List<StoredDocument> documents, Func<List<TextEntry>, Task> take)
    {
        TextEntries entries = new();
        foreach (var page in Pages(documents))
        {
            await ReadAsync(sql, page, entries).ConfigureAwait(false);
            entries.EndBlock();
            await take(entries.Made).ConfigureAwait(false);
            entries.Made.Clear();
        }
    }

    public async Task<bool> TryRenewAsync(
        IStoreSql sql,
        StoredDocument document,
        IEnumerable<long> rows,
        Func<TextRenewal, Task> take
    )
    {
        if (rows.Count() * NodesPerRenewal > document.Nodes)
            return false;
        foreach (var block in rows.Select(id => TextBlocks.BlockOf(id, document.Root)).Distinct())
            await take(await RenewAsync(sql, document, block).ConfigureAwait(false)).ConfigureAwait(false);
        return true;
    }

    private static IEnumerable<List<IdRange>> Pages(List<StoredDocument> documents)
    {
        var (page, ids) = (new List<IdRange>(), 0L);
        foreach (var document in documents)
        {
            for (var first = document.Root; first <= document.Last; first += PageIds)
            {
                page.Add(new(document, first, Math.Min(first + PageIds - 1, document.Last)));
                if ((ids += page[^1].Last - first + 1) < PageIds)
                    continue;
                yield return page;
                (page, ids) = ([], 0);
            }
        }

        if (page.Count > 0)
            yield return page;
    }

    /// <summary>
    /// An entry overlaps the text before it. So the range that is read grows until it has enough text on both sides of the block.
    /// </summary>
    private async Task<TextRenewal> RenewAsync(IStoreSql sql, StoredDocument document, long block)
    {
        for (long reach = TextBlocks.BlockLabels; ; reach *= 4)
        {
            var (from, next) = (Math.Max(document.Root, block - reach), block + TextBlocks.BlockLabels);
            var to = Math.Min(document.Last, next + reach - 1);
            TextEntries entries = new();
            async Task<bool> ReadsOverlapAsync(long first, long last)
            {
                var before = entries.TextLength;
                await ReadAsync(sql, [new(document, first, last)], entries).ConfigureAwait(false);
                return entries.TextLength - before >= TextEntries.Overlap;
            }

            var startsRight = await ReadsOverlapAsync(from, block - 1).ConfigureAwait(false) || from == document.Root;
            await ReadAsync(sql, [new(document, block, Math.Min(document.Last, next - 1))], entries).ConfigureAwait(false);
            if (!startsRight || !(await ReadsOverlapAsync(next, to).ConfigureAwait(false) || to == document.Last))
                continue;
            entries.EndBlock();
            return new(block, to, entries.Made.FindAll(entry => entry.First >= block));
        }
    }

    /// <summary>The database reads each range in turn, through the node table's key.</summary>
    private Task ReadAsync(IStoreSql sql, List<IdRange> page, TextEntries entries)
    {
        var ranges = SqlList.Values(page.Select(each => new[] { each.Document.Id, each.Document.Root, each.First, each.Last }));
        var nodes = $"{{node}} WHERE {storage.Within("column1")}id BETWEEN column3 AND column4";
        return sql.ScanAsync(
            $"SELECT column1, column2, id, kind, lead, value FROM {ranges} AS stretch CROSS JOIN "
                + (storage.Dialect.HasLateral ? $"LATERAL (SELECT * FROM {nodes} ORDER BY id) AS n" : nodes),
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
            }
        );
    }

    private readonly record struct IdRange(StoredDocument Document, long First, long Last);
}
