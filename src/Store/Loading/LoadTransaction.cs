using XPathSql.Catalog;
using XPathSql.Databases;
using XPathSql.Schemas;
using XPathSql.Schemas.Rows;
using XPathSql.Shredder;

namespace XPathSql.Loading;

/// <summary>Loads one group of documents in one transaction. A document that fails leaves no rows, and spares the others.</summary>
internal sealed class LoadTransaction(
    LoadPlan plan, Database database, Transaction transaction, StoreLock storeLock, RowWriter writer, CancellationToken cancellationToken)
{
    /// <summary>Below this much XML, building indexes afresh saves nothing.</summary>
    private const long BulkBytes = 1 << 20;

    private readonly DocumentTable documents = new(database, plan.Schema);
    private readonly CatalogWriter catalog = new(database, storeLock);
    private bool mayDropIndexes;
    private long? nextNodeId;

    public bool RebuiltIndexes { get; private set; }

    public async Task<IEnumerable<LoadOutcome>> RunAsync(bool parallel)
    {
        // SQLite has one writer anyway. An empty store lacks every name, so its lock would be needed at once.
        var empty = !parallel && await IsEmptyAsync().ConfigureAwait(false);
        if (empty || database.Kind == DatabaseKind.Sqlite)
            await storeLock.TakeAsync(cancellationToken).ConfigureAwait(false);
        empty = empty && await IsEmptyAsync().ConfigureAwait(false);
        mayDropIndexes = empty && transaction.IsOwn && !storeLock.Header.Distributed;

        var size = parallel ? GroupSize.Parallel : mayDropIndexes ? GroupSize.First : GroupSize.Usual;
        var group = (await plan.Inputs.TakeAsync(database, size, cancellationToken).ConfigureAwait(false))
            .ConvertAll(taken => new Member(taken.Input, taken.Id));
        var namesSettled = storeLock.IsHeld;
        if (!empty)
            await FindStoredAsync(group).ConfigureAwait(false);
        foreach (var member in group)
        {
            member.Outcome = StoredText.IsValid(member.Input.Name)
                ? Refusal(member)
                : member.Failed(new(member.Input.Name, "a document's name must be text that is not empty and has no NUL"));
            if (member.Outcome is not null)
                plan.Reporter.Advance(1, member.Input.Length ?? 0);
        }

        var wanted = group.FindAll(member => member.Outcome is null);
        if (wanted.Count > 0)
            await WriteRowsAsync(wanted).ConfigureAwait(false);
        if (wanted.FindAll(member => member.Outcome is null) is [_, ..] written)
            await RegisterAsync(written, namesSettled).ConfigureAwait(false);
        else
            RebuiltIndexes = false;
        if (!group.Exists(member => member.Outcome is { Status: LoadStatus.Loaded or LoadStatus.Replaced }))
            await transaction.RollbackAsync().ConfigureAwait(false);
        return group.Select(member => member.Outcome!);
    }

    private async Task<bool> IsEmptyAsync() =>
        await database.IntegerAsync(
            storeLock.IsHeld ? "SELECT 1 FROM {document} LIMIT 1" : "SELECT 1 FROM {path} WHERE id = 0 AND nodes > 0",
            cancellationToken).ConfigureAwait(false) is null;

    private async Task FindStoredAsync(List<Member> members)
    {
        var found = await documents.FindAsync(members.Select(member => member.Input.Name), cancellationToken).ConfigureAwait(false);
        foreach (var member in members)
            member.Namesake = found.TryGetValue(member.Input.Name, out var stored) ? stored : null;
    }

    private LoadOutcome? Refusal(Member member) => (member.Namesake, plan.Options.IfExists) switch
    {
        (null, _) or (_, ExistingDocument.Replace) => null,
        (_, ExistingDocument.Skip) => new() { Name = member.Input.Name, Status = LoadStatus.Skipped },
        _ => member.Failed(new(member.Input.Name, "the store already has a document of this name; replace it, skip it or rename it")),
    };

    private async Task WriteRowsAsync(List<Member> members)
    {
        nextNodeId = await documents.NextNodeIdAsync(cancellationToken).ConfigureAwait(false);
        var bulk = members.Sum(member => member.Input.Length ?? 0) >= BulkBytes;
        var parser = new DocumentParser(plan, members.ConvertAll(member => member.Input));
        await using (parser.ConfigureAwait(false))
        {
            await foreach (var part in parser.ReadAllAsync(cancellationToken).ConfigureAwait(false))
            {
                cancellationToken.ThrowIfCancellationRequested();
                var member = members[part.Document];
                if (part.Error is { } error)
                {
                    member.Outcome = member.Failed(error);

                    // With no other document to keep, the rollback is quicker.
                    if (member.HasRows && members.Count > 1)
                        await DiscardAsync(member).ConfigureAwait(false);
                }
                else
                {
                    if (mayDropIndexes && (bulk || part.End is null))
                    {
                        mayDropIndexes = false;
                        RebuiltIndexes = await writer.TryDropIndexesAsync(cancellationToken).ConfigureAwait(false);
                    }

                    await WriteAsync(member, part).ConfigureAwait(false);
                    mayDropIndexes = false;
                }

                parser.Release(part);
            }
        }
    }

    private async ValueTask WriteAsync(Member member, ParsedPart part)
    {
        if (part.Names.Length + part.Paths.Length > 0)
            await catalog.MapAsync(part.Names, part.Paths, cancellationToken).ConfigureAwait(false);
        var shift = nextNodeId ?? 0;
        catalog.Resolve(part.Rows, member.Id, shift);
        await writer.WriteAsync(part.Rows, cancellationToken).ConfigureAwait(false);
        member.HasRows = true;
        if (part.End is not { } end)
            return;
        catalog.Count(end.Tallies);
        member.Stored = new(member.Id, end.Root + shift, end.Last + shift, end.Nodes);
        member.Details = (end.Height, part.XmlBytes, end.ProxyLevel);
        nextNodeId += end.Last + 1;
    }

    private async Task DiscardAsync(Member member)
    {
        await writer.FlushAsync(cancellationToken).ConfigureAwait(false);
        await documents.DeleteRowsAsync([new(member.Id, nextNodeId ?? 0, long.MaxValue, 0)], cancellationToken).ConfigureAwait(false);
    }

    /// <summary>The part that needs the lock: settles names against other loaders, and makes the documents known.</summary>
    private async Task RegisterAsync(List<Member> members, bool namesSettled)
    {
        await writer.FlushAsync(cancellationToken).ConfigureAwait(false);
        await storeLock.TakeAsync(cancellationToken).ConfigureAwait(false);
        if (!namesSettled)
            await FindStoredAsync(members).ConfigureAwait(false);

        var unwanted = new List<StoredDocument>();
        foreach (var member in members)
        {
            member.Outcome = Refusal(member);
            if (member.Namesake is { } namesake)
                unwanted.Add(member.Outcome is null ? namesake : member.Stored);
        }

        await documents.RemoveAsync(unwanted, catalog.Counts, cancellationToken).ConfigureAwait(false);
        foreach (var chunk in members.Where(member => member.Outcome is null).Chunk(4096))
        {
            using var batch = new RowBatch();
            foreach (var member in chunk)
                member.Register(batch);
            await writer.WriteAsync(batch, cancellationToken).ConfigureAwait(false);
        }

        await catalog.SaveAsync(writer, cancellationToken).ConfigureAwait(false);
        if (RebuiltIndexes)
        {
            plan.Reporter.ReportProgress(indexing: true);
            await writer.RebuildIndexesAsync(cancellationToken).ConfigureAwait(false);
        }
    }

    /// <summary>One document's way through the transaction.</summary>
    private sealed class Member(DocumentInput input, long id)
    {
        public DocumentInput Input { get; } = input;

        public long Id { get; } = id;

        public StoredDocument? Namesake { get; set; }

        public bool HasRows { get; set; }

        public StoredDocument Stored { get; set; }

        public (int Height, long Bytes, int? ProxyLevel) Details { get; set; }

        public LoadOutcome? Outcome { get; set; }

        public LoadOutcome Failed(DocumentException error) => new() { Name = Input.Name, Status = LoadStatus.Failed, Error = error };

        public void Register(RowBatch batch)
        {
            batch[DocumentTable.Layout].Add(
                Id, batch.Text(Input.Name), Stored.Root, Stored.Last, Details.Height, Stored.Nodes, Details.Bytes,
                Details.ProxyLevel ?? RowBatch.Null);
            var status = Namesake is null ? LoadStatus.Loaded : LoadStatus.Replaced;
            Outcome = new() { Name = Input.Name, Status = status, Nodes = Stored.Nodes, Bytes = Details.Bytes };
        }
    }
}
