using XPathSql.Catalog;
using XPathSql.Databases;
using XPathSql.Schemas;
using XPathSql.Storage;
using XPathSql.Translator.Paths;

namespace XPathSql.Indexes;

/// <summary>The rows of the sequence index, within one transaction. sql/sqlite/sequences.sql describes them.</summary>
internal sealed class SequenceIndex(StoreSql sql, StoreHeader header) : OptionalIndex(sql, header, "sequences")
{
    /// <summary>
    /// The order of symbols is sampled from about this many nodes. A poor order makes the trie larger, but never makes an answer
    /// wrong.
    /// </summary>
    private const int SampleNodes = 500_000;

    private const int RowsPerStatement = 1000;

    private readonly DocumentOutlines outlines = new(sql, header.Storage);

    public override StoreIndex Kind => StoreIndex.Sequences;

    public override string Title => "sequence index";

    public override async Task UpdateAsync(DocumentChanges changes)
    {
        await RemoveAsync(changes.Removed).ConfigureAwait(false);
        if (changes.Added.Count > 0)
            await AddAsync(changes.Added).ConfigureAwait(false);
    }

    public async Task<SequenceOrder> ReadOrderAsync()
    {
        var rows = await Sql.QueryAsync(
                "SELECT path, path_rank, value_rank, value_chance, repeats FROM {sequence_order}",
                row => new PathPriority(row.Int(0), row.Long(1), row.Long(2), row.Int(3), row.Int(4) != 0)
            )
            .ConfigureAwait(false);
        return new(rows);
    }

    protected override Task<List<StoreProblem>> CheckContentsAsync() => new SequenceIndexCheck(Sql, this).RunAsync(Advice);

    /// <summary>Fixes the order of the symbols first.</summary>
    protected override async Task FillAsync()
    {
        PrioritySurvey survey = new();
        var sample = await outlines.SampleAsync(SampleNodes).ConfigureAwait(false);
        await foreach (var (_, outline) in outlines.ReadAsync(sample).ConfigureAwait(false))
        {
            if (outline is not null)
                survey.Add(outline);
        }

        await InsertAsync(
                "{sequence_order} (path, path_rank, value_rank, value_chance, repeats)",
                survey
                    .Priorities()
                    .Select(each => new[] { each.Path, each.Rank, each.ValueRank, each.ValueChance, each.Repeats ? 1 : 0 })
            )
            .ConfigureAwait(false);
        await AddAsync(null).ConfigureAwait(false);
    }

    /// <summary>Null means all the documents.</summary>
    private async Task AddAsync(IReadOnlyList<long>? documents)
    {
        TrieSegment segment = new();
        await foreach (var (document, sequence) in ComputeAsync(documents).ConfigureAwait(false))
        {
            segment.Add(document, sequence);
            if (!segment.IsFull)
                continue;
            await SaveAsync(segment).ConfigureAwait(false);
            segment = new();
        }

        await SaveAsync(segment).ConfigureAwait(false);
    }

    /// <summary>Documents share a trie's nodes, so the nodes are deleted only when the trie has lost all its documents.</summary>
    private async Task RemoveAsync(IReadOnlyList<long> documents)
    {
        SortedSet<long> segments = [];
        foreach (var some in documents.Chunk(SqlList.Longest))
        {
            segments.UnionWith(
                await Sql.QueryAsync(
                        $"DELETE FROM {{sequence_end}} WHERE doc IN ({SqlList.Integers(some)}) RETURNING lo",
                        row => row.Long(0) / TrieSegment.Labels
                    )
                    .ConfigureAwait(false)
            );
        }

        foreach (var segment in segments.Where(segment => segment > 0))
        {
            var within = $"lo BETWEEN {segment * TrieSegment.Labels} AND {((segment + 1) * TrieSegment.Labels) - 1}";
            var emptied = await Sql.ExecuteAsync(
                    $"DELETE FROM {{sequence_segment}} WHERE id = {segment} "
                        + $"AND NOT EXISTS (SELECT 1 FROM {{sequence_end}} WHERE {within})"
                )
                .ConfigureAwait(false);
            if (emptied > 0)
                await Sql.ExecuteAsync($"DELETE FROM {{sequence_trie}} WHERE {within}").ConfigureAwait(false);
        }
    }

    /// <summary>The sequence that each document should have, which is empty for one that is too large.</summary>
    public async IAsyncEnumerable<(long Document, SequenceEntry[] Sequence)> ComputeAsync(IReadOnlyList<long>? documents)
    {
        Sequencer sequencer = new(await ReadOrderAsync().ConfigureAwait(false));
        await foreach (var (document, outline) in outlines.ReadAsync(documents).ConfigureAwait(false))
            yield return (document, outline is null ? [] : sequencer.Of(outline));
    }

    private async Task SaveAsync(TrieSegment segment)
    {
        var (nodes, ends) = segment.Number(segment.HasSymbols ? await NewSegmentAsync().ConfigureAwait(false) : 0);
        await InsertAsync(
                "{sequence_trie} (lo, hi, symbol, owner)",
                nodes.Select(node => new[] { node.Lo, node.Hi, node.Symbol, node.Owner })
            )
            .ConfigureAwait(false);
        await InsertAsync("{sequence_end} (doc, lo)", ends.Select(end => new[] { end.Document, end.Lo })).ConfigureAwait(false);
    }

    /// <summary>
    /// Draws ids, twice as many each time, until one is free. An id can be taken on a promoted subscriber, which has the
    /// publisher's segments while its identity column still counts from 1. A loader lacks the privilege to reset that column.
    /// </summary>
    private async Task<long> NewSegmentAsync()
    {
        for (var count = 1L; ; count *= 2)
        {
            var rows = Sql.Services<IIndexServices>().NewIds(count);
            var ids = await Sql.QueryAsync($"INSERT INTO {{sequence_segment}} {rows} RETURNING id", row => row.Long(0))
                .ConfigureAwait(false);
            foreach (var spare in ids.Skip(1).Chunk(SqlList.Longest))
                await Sql.ExecuteAsync($"DELETE FROM {{sequence_segment}} WHERE id IN ({SqlList.Integers(spare)})")
                    .ConfigureAwait(false);
            if (ids is [var id, ..])
                return id;
        }
    }

    private async Task InsertAsync(string table, IEnumerable<long[]> rows)
    {
        foreach (var some in rows.Chunk(RowsPerStatement))
            await Sql.ExecuteAsync($"INSERT INTO {table} SELECT * FROM {SqlList.Values(some)} AS given").ConfigureAwait(false);
    }
}
