using XPathSql.Catalog;
using XPathSql.Databases;
using XPathSql.Schemas;
using XPathSql.Schemas.Rows;
using XPathSql.Storage;

namespace XPathSql.Writing;

/// <summary>
/// Changes documents by writing them anew under their old ids. The rows stream through an <see cref="Editor"/> into a spool, and
/// from there through the schema's encoder, since a connection cannot read and write at once.
/// </summary>
internal sealed class Renumbering(UpdateWriter rows, Change change)
{
    /// <summary>Small documents are taken together, up to this many nodes.</summary>
    private const long GroupNodes = 100_000;

    private readonly DocumentTable table = new(rows.Database, rows.Schema);

    private bool IdsRunOn => rows.Schema.NumbersAcrossDocuments(rows.Database.Kind);

    public async Task RunAsync(List<(DocumentTargets Targets, StoredDocument Entry)> documents, bool mayDropIndexes)
    {
        // As in a load, sorting all the rows again is quicker than deleting and inserting a large share of them. Only SQLite
        // has no readers meanwhile.
        var nodes = documents.Sum(document => document.Entry.Nodes);
        var rebuilds =
            mayDropIndexes
            && rows.Database.Kind == DatabaseKind.Sqlite
            && nodes >= Math.Max(GroupNodes, rows.Names.Nodes / 4)
            && await rows.Rows.TryDropIndexesAsync(() => Task.FromResult(true), rows.Token).ConfigureAwait(false);

        for (var first = 0; first < documents.Count;)
        {
            var room = GroupNodes;
            var group = documents[first..Math.Min(first + SqlList.Longest, documents.Count)]
                .TakeWhile((document, index) => (room -= document.Entry.Nodes) >= 0 || index == 0)
                .ToList();
            await RewriteAsync(group).ConfigureAwait(false);
            first += group.Count;
        }
        if (rebuilds)
            await rows.Rows.RebuildIndexesAsync(rows.Token).ConfigureAwait(false);
    }

    private async Task RewriteAsync(List<(DocumentTargets Targets, StoredDocument Entry)> group)
    {
        var edited = group.ConvertAll(document => new Edited(document.Targets, document.Entry));
        try
        {
            await EditAsync(edited).ConfigureAwait(false);
            if (IdsRunOn)
                await PlaceAsync(edited).ConfigureAwait(false);
            await table
                .EmptyAsync([.. group.Select(document => document.Entry)], rows.Catalog.Counts, rows.Token)
                .ConfigureAwait(false);
            await WriteAsync(edited).ConfigureAwait(false);
        }
        finally
        {
            edited.ForEach(document => document.Spool.Dispose());
        }
    }

    private async Task EditAsync(List<Edited> documents)
    {
        var byId = documents.ToDictionary(document => document.Entry.Id);
        var ids = SqlList.Integers(byId.Keys);
        await rows.QueryAsync(
                $"SELECT id, proxy_level FROM {{document}} WHERE id IN ({ids})",
                row => byId[row.Long(0)].ProxyLevel = row.IntOrNull(1)
            )
            .ConfigureAwait(false);
        await rows.QueryAsync(
                $"SELECT doc, element, name FROM {{xmlns}} WHERE doc IN ({ids})",
                row => byId[row.Long(0)].Notes.Declare(row.Long(1), row.Int(2))
            )
            .ConfigureAwait(false);
        await rows.QueryAsync(
                $"SELECT doc, element, value FROM {{id}} WHERE doc IN ({ids})",
                row => byId[row.Long(0)].Notes.Ids.Add((row.Long(1), row.GetString(2)))
            )
            .ConfigureAwait(false);

        var statement = TreeReplay.Statement(rows.Schema, rows.Database.Kind, ids);
        await rows
            .Database.ScanAsync(
                statement,
                reader =>
                {
                    TreeReplay replay = new(reader, new SnapshotNames(rows.Names), keepsIds: true, rows.Token);
                    foreach (var document in documents)
                    {
                        document.Moves.Add(document.Entry.Root, 0);
                        TreeWriter output = new(document.Spool) { Moves = document.Moves };
                        try
                        {
                            new Editor(
                                change,
                                document.Targets.Name,
                                document.Targets.Nodes.ToDictionary(node => node.Id),
                                output
                            ).Run(document.Entry.Root, editor => replay.Send(document.Entry.Id, document.Notes, editor));
                        }
                        catch (DamageException damage)
                        {
                            throw new StoreException($"the document '{document.Targets.Name}' is damaged: {damage.Message}");
                        }
                        document.Nodes = output.LastNumber + 1;
                    }
                },
                rows.Token
            )
            .ConfigureAwait(false);
    }

    /// <summary>
    /// A document keeps its first id if the next one's leaves it room, and otherwise goes behind all the others.
    /// </summary>
    private async Task PlaceAsync(List<Edited> documents)
    {
        var next = await table.NextNodeIdAsync(rows.Token).ConfigureAwait(false) ?? 0;
        List<Edited> moved = [];
        foreach (var document in documents)
        {
            var limit = await rows
                .Database.IntegerAsync("SELECT min(root) FROM {document} WHERE root > $1", rows.Token, document.Entry.Root)
                .ConfigureAwait(false);
            if (document.Entry.Root + document.Nodes > limit)
                moved.Add(document);
            else
                (document.FirstId, next) = (document.Entry.Root, Math.Max(next, document.Entry.Root + document.Nodes));
        }
        foreach (var document in moved)
            (document.FirstId, next) = (next, next + document.Nodes);
        if (moved.Count > 0)
            await rows.ExecuteAsync($"{StoreLock.Raise}, reordered = true WHERE NOT reordered").ConfigureAwait(false);
    }

    private async Task WriteAsync(List<Edited> documents)
    {
        List<(Edited Document, EncodedDocument End)> written = [];
        var parts = new PartQueue(Encode, isInline: documents.Sum(document => document.Nodes) < 2_000, rows.Token);
        await using (parts.ConfigureAwait(false))
        {
            await foreach (var part in parts.ReadAllAsync(rows.Token).ConfigureAwait(false))
            {
                var document = documents[part.Document];
                await rows.WriteAsync(part, document.Entry.Id, document.FirstId).ConfigureAwait(false);
                parts.Release(part);
                if (part.End is not { } end)
                    continue;
                rows.Catalog.Count(end.Tallies);
                written.Add((document, end));
            }
        }
        await rows.Rows.FlushAsync(rows.Token).ConfigureAwait(false);
        foreach (var (document, end) in written)
        {
            await rows.ExecuteAsync(
                    "UPDATE {document} SET root = $2, last = $3, height = $4, nodes = $5 WHERE id = $1",
                    document.Entry.Id,
                    end.Root + document.FirstId,
                    end.Last + document.FirstId,
                    (long)end.Height,
                    end.Nodes
                )
                .ConfigureAwait(false);
            await RecordMovesAsync(document, end).ConfigureAwait(false);
        }

        // The limits on pairs and names were the load's to apply, and may have been raised for it.
        void Encode(Action<ParsedPart> publish, CancellationToken _)
        {
            foreach (var (index, document) in documents.Index())
            {
                try
                {
                    var end = rows.Schema.Encode(
                        document.Spool.Replay,
                        new(
                            rows.Local,
                            batch => publish(ParsedPart.Of(index, batch, rows.Local)),
                            document.ProxyLevel,
                            int.MaxValue
                        )
                    );
                    publish(ParsedPart.Of(index, end.Rows, rows.Local) with { End = end });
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

    private async Task RecordMovesAsync(Edited document, EncodedDocument end)
    {
        var moves = rows.Moved[document.Entry.Id] = document.Moves;
        (moves.FirstId, moves.Last) = (end.Root + document.FirstId, end.Last + document.FirstId);

        // A schema that leaves gaps between its ids has a row for each node.
        if (end.Last - end.Root + 1 != end.Nodes)
            moves.Ids = await rows.QueryAsync(
                    $"SELECT {rows.Schema.TreeColumns.Id} FROM {{node}} WHERE doc = {document.Entry.Id} ORDER BY 1",
                    row => row.Long(0)
                )
                .ConfigureAwait(false);
    }

    private sealed class Edited(DocumentTargets targets, StoredDocument entry)
    {
        public DocumentTargets Targets => targets;

        public StoredDocument Entry => entry;

        public TreeNotes Notes { get; } = new();

        public NodeSpool Spool { get; } = new();

        public NodeMoves Moves { get; } = new(entry.Last);

        public int? ProxyLevel { get; set; }

        public long Nodes { get; set; }

        /// <summary>What to add to its ids, where they run on across documents.</summary>
        public long FirstId { get; set; }
    }
}
