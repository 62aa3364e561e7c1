using XPathSql.Catalog;
using XPathSql.Schemas;
using XPathSql.Schemas.Editing;
using XPathSql.Schemas.Reading;
using XPathSql.Schemas.Rows;
using XPathSql.Storage;

namespace XPathSql.Writing;

/// <summary>
/// Changes documents by writing them again under their old ids. Their nodes stream through a <see cref="ChangeFilter"/> into a
/// spool, and from there through the schema's encoder. The spool is needed because a connection cannot read and write at once.
/// </summary>
internal sealed class Renumbering(WriteTransaction write, EditScope scope, Change change)
{
    /// <summary>Small documents are taken together, up to this many nodes.</summary>
    private const long GroupNodes = 100_000;

    private readonly NodeStorage storage = write.Header.Storage;

    public async Task RunAsync(List<(DocumentTargets Targets, StoredDocument Entry)> documents)
    {
        // As in a load, sorting all the rows again is quicker than deleting and inserting a large share of them.
        var nodes = documents.Sum(document => document.Entry.Nodes);
        if (write.IsOwn && !write.Sql.Provider.LocksOutReaders && nodes >= Math.Max(GroupNodes, scope.Names.Nodes / 4))
            await write.TryDropIndexesAsync(() => Task.FromResult(true)).ConfigureAwait(false);

        for (var first = 0; first < documents.Count;)
        {
            var room = GroupNodes;
            var group = documents[first..Math.Min(first + SqlList.Longest, documents.Count)]
                .TakeWhile((document, index) => (room -= document.Entry.Nodes) >= 0 || index == 0)
                .Select(document => new Edited(document.Targets, document.Entry))
                .ToList();
            try
            {
                await RewriteAsync(group).ConfigureAwait(false);
            }
            finally
            {
                group.ForEach(document => document.Spool.Dispose());
            }
            first += group.Count;
        }
    }

    private async Task RewriteAsync(List<Edited> documents)
    {
        var replay = storage.CreateReplay(write.Sql, new SnapshotNames(scope.Names));
        await replay
            .RunAsync(documents.Select(each => each.Entry.Id), () => documents.ForEach(each => Edit(each, replay)))
            .ConfigureAwait(false);

        var offsets = await storage
            .PlaceAsync(write.Sql, documents.ConvertAll(each => each.Entry with { Nodes = each.Nodes }))
            .ConfigureAwait(false);
        if (!offsets.SequenceEqual(documents.Select(each => storage.OffsetOf(each.Entry))))
            await write
                .Sql.ExecuteAsync($"{StoreLock.RaiseGeneration}, reordered = true WHERE NOT reordered")
                .ConfigureAwait(false);
        await write.Documents.EmptyAsync([.. documents.Select(each => each.Entry)], write.Catalog.Counts).ConfigureAwait(false);

        foreach (var (document, stored) in documents.Zip(await WriteAsync(documents, offsets).ConfigureAwait(false)))
        {
            await write.Documents.ResizeAsync(stored).ConfigureAwait(false);
            var moves = scope.Moved[stored.Id] = document.Moves;
            (moves.FirstId, moves.Last) = (stored.Root, stored.Last);
            moves.Ids = await storage.SparseIdsAsync(write.Sql, stored).ConfigureAwait(false);
        }
    }

    private void Edit(Edited document, TreeReplay replay)
    {
        var (name, entry) = (document.Targets.Name, document.Entry);
        document.Moves.Add(entry.Root, 0);
        TreeWriter output = new(document.Spool) { Moves = document.Moves };
        ChangeFilter filter = new(change, name, document.Targets.Nodes.ToDictionary(node => node.Id), output);
        try
        {
            filter.Run(entry.Root, sink => replay.Send(entry.Id, sink, keepsIds: true));
        }
        catch (DamageException damage)
        {
            throw new StoreException($"the document '{name}' is damaged: {damage.Message}");
        }
        document.Nodes = output.LastNumber + 1;
    }

    /// <summary>Returns each document's new row for the document table.</summary>
    private async Task<List<StoredDocument>> WriteAsync(List<Edited> documents, long[] offsets)
    {
        List<StoredDocument> written = [];
        var parts = new PartQueue(Encode, isInline: documents.Sum(document => document.Nodes) < 2_000, write.Sql.Token);
        await using (parts.ConfigureAwait(false))
        {
            await foreach (var part in parts.ReadAllAsync(write.Sql.Token).ConfigureAwait(false))
            {
                var (id, offset) = (documents[part.Document].Entry.Id, offsets[part.Document]);
                await write.WriteAsync(part, id, offset).ConfigureAwait(false);
                parts.Release(part);
                if (part.End is { } end)
                    written.Add(end.StoredAs(id, offset));
            }
        }
        await write.Rows.FlushAsync().ConfigureAwait(false);
        return written;

        // No limit on pairs or names applies here, since the document's load may have had higher ones.
        void Encode(Action<ParsedPart> publish, CancellationToken _)
        {
            foreach (var (index, document) in documents.Index())
            {
                void Publish(RowBatch batch) => publish(ParsedPart.Of(index, batch, write.Local));
                try
                {
                    var end = storage.Schema.Encode(
                        document.Spool.Replay,
                        new(write.Local, Publish, document.Entry.ProxyLevel, int.MaxValue)
                    );
                    publish(ParsedPart.Of(index, end.Rows, write.Local) with { End = end });
                }
                catch (DocumentRefusedException refusal)
                {
                    throw new DocumentException(
                        document.Targets.Name,
                        $"The changed document cannot be stored, so nothing is changed. {refusal.Message}"
                    );
                }
            }
        }
    }

    private sealed record Edited(DocumentTargets Targets, StoredDocument Entry)
    {
        public NodeSpool Spool { get; } = new();

        public NodeMoves Moves { get; } = new(Entry.Last);

        /// <summary>The number of nodes after the change.</summary>
        public long Nodes { get; set; }
    }
}
