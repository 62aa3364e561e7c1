using XPathSql.Catalog;
using XPathSql.Databases;
using XPathSql.Providers.Postgres;
using XPathSql.Schemas;
using XPathSql.Schemas.Rows;
using XPathSql.Storage;
using XPathSql.Views;
using static XPathSql.Writing.PendingDocument;

namespace XPathSql.Writing;

/// <summary>
/// Loads one group of documents in one transaction, or many groups if it has dropped the store's indexes or is a <see
/// cref="SplitReplacement"/>. A document that fails leaves no rows, and spares the others.
/// </summary>
internal sealed class LoadTransaction(
    LoadPlan plan,
    Database database,
    StoreLock storeLock,
    RowWriter writer,
    OutcomeLog outcomes,
    long expectedBytes,
    CancellationToken cancellationToken
)
{
    /// <summary>Below this much XML, building indexes afresh saves nothing.</summary>
    private const long BulkBytes = 1 << 20;

    private readonly DocumentTable documents = new(database, plan.Schema);
    private readonly CatalogWriter catalog = new(database, storeLock);
    private readonly LocalCatalog parsersCatalog = new();

    private readonly SplitReplacement? split = plan.IsOneTransaction ? new() : null;

    /// <summary>A table may refuse a document's rows. Only in a transaction of one group can the others then be kept.</summary>
    private bool mayBeRefused;
    private bool isOwn;
    private bool wasEmpty;
    private bool mayDropIndexes;
    private long? nextNodeId;

    public bool DroppedIndexes { get; private set; }

    /// <summary>It built the indexes because no more documents had come.</summary>
    public bool RanDry { get; private set; }

    /// <summary>What to tell the caller of views and tables, once the transaction has committed.</summary>
    public List<LoadWarning> Warnings { get; private set; } = [];

    private Registration Entries => field ??= new(plan, database, storeLock, writer, catalog, cancellationToken);

    private bool IsConcurrent => storeLock.Header.IsConcurrent;

    public async Task RunAsync(Transaction transaction, bool parallel)
    {
        // An empty store lacks every name, so its lock would be needed at once.
        isOwn = transaction.IsOwn;
        wasEmpty = !parallel && (isOwn || !IsConcurrent) && await IsEmptyAsync().ConfigureAwait(false);
        if (wasEmpty && !IsConcurrent && !storeLock.IsHeld)
        {
            await storeLock.TakeAsync(cancellationToken).ConfigureAwait(false);
            wasEmpty = await IsEmptyAsync().ConfigureAwait(false);
        }

        // On PostgreSQL, dropping the indexes of a store that has documents would hold up their readers.
        mayDropIndexes = (wasEmpty || database.Kind == DatabaseKind.Sqlite) && transaction.IsOwn && !storeLock.Header.Distributed;

        // Each commit doubles what the load has stored. So one that is stopped loses at most half of its work, and all the
        // sorting for the indexes comes to a few times the last.
        var most = Math.Max(plan.Options.FirstBulkDocuments, plan.Reporter.Summary.Loaded);
        var group = await WriteGroupAsync(GroupSize.Of(parallel)).ConfigureAwait(false);
        bool IsBulk() =>
            DroppedIndexes && !mayBeRefused && group.Count > 0 && (Entries.Added.Count > 0 || group.Exists(IsWanted));
        while (
            split is null
                ? IsBulk() && outcomes.Count + group.Count < most
                : await plan.Inputs.WaitAsync(GroupSize.Of(parallel), cancellationToken).ConfigureAwait(false)
        )
        {
            await Entries.RegisterAsync(group.FindAll(IsWanted)).ConfigureAwait(false);
            split?.Note(group);
            group.ForEach(document => outcomes.Add(document.Outcome!));
            group = await WriteGroupAsync(GroupSize.Of(parallel)).ConfigureAwait(false);
        }
        RanDry = DroppedIndexes && group.Count == 0;

        if (split is not null && await Entries.ReplacesAnyAsync(group).ConfigureAwait(false))
            await FinishWholeAsync(group, split).ConfigureAwait(false);
        else
            await FinishAsync(group.FindAll(IsWanted)).ConfigureAwait(false);
        group.ForEach(document => outcomes.Add(document.Outcome!));
        outcomes.Flush();
        if (Entries.Added.Count == 0)
        {
            DroppedIndexes = false;
            await transaction.RollbackAsync().ConfigureAwait(false);
        }
    }

    /// <summary>
    /// Registers the last group, and brings all that depends on the documents up to date. If tables refuse the rows of some, all
    /// that is undone, so that the documents which they would have replaced are back, and done again without them.
    /// </summary>
    private async Task FinishAsync(List<PendingDocument> group)
    {
        if (Entries.Added.Count > 0 || group.Count == 0)
        {
            await RegisterAndKeepUpAsync(group, findsRefused: false).ConfigureAwait(false);
            return;
        }

        while (group.Count > 0)
        {
            var counts = catalog.Counts.Copy();
            try
            {
                // With one document, the rollback of the transaction undoes it.
                await (
                    group.Count == 1
                        ? RegisterAndKeepUpAsync(group, findsRefused: false)
                        : storeLock.TryAsync(() => RegisterAndKeepUpAsync(group, findsRefused: true), cancellationToken)
                ).ConfigureAwait(false);
                return;
            }
            catch (StoreException error) when (error.Code == ErrorCode.Conflict && group is [var only])
            {
                only.Refuse(error);
            }
            catch (RefusedDocumentsException refusal)
            {
                catalog.Counts = counts;
                foreach (var document in group)
                    document.Refuse(refusal.Reasons.GetValueOrDefault(document.Id));
                await documents
                    .RemoveAsync(
                        group.Where(each => !IsWanted(each)).Select(each => each.Stored),
                        catalog.Counts,
                        cancellationToken
                    )
                    .ConfigureAwait(false);
            }
            group = group.FindAll(IsWanted);
            Entries.Forget();
        }
    }

    /// <summary>The same for split files that replace others, and so are stored wholly or not at all.</summary>
    private async Task FinishWholeAsync(List<PendingDocument> group, SplitReplacement files)
    {
        plan.Inputs.ThrowIfFailed();
        await Entries.RegisterAsync(group.FindAll(IsWanted)).ConfigureAwait(false);
        files.Note(group);
        var (leftOver, warnings) = await files
            .LeftOverAsync(documents, IsConcurrent, plan.Options.Recover, cancellationToken)
            .ConfigureAwait(false);
        await Entries.RemoveAsync(leftOver).ConfigureAwait(false);
        await RegisterAndKeepUpAsync([], findsRefused: false).ConfigureAwait(false);
        Warnings.AddRange(warnings);
    }

    private async Task<bool> RegisterAndKeepUpAsync(List<PendingDocument> group, bool findsRefused)
    {
        await Entries.RegisterAsync(group).ConfigureAwait(false);
        if (Entries.Added.Count == 0)
            return true;
        await catalog.SaveAsync(writer, Entries.Added, cancellationToken).ConfigureAwait(false);
        if (DroppedIndexes)
        {
            plan.Reporter.ReportProgress(indexing: true);
            await writer.RebuildIndexesAsync(cancellationToken).ConfigureAwait(false);
        }

        var changes = Entries.Changes with { Files = split?.FileOf ?? [] };
        Warnings = await new TableUpkeep(database, storeLock, changes, parsersCatalog.Names, cancellationToken)
        {
            CommitsNext = isOwn,
            FindsRefused = findsRefused,
        }
            .RunAsync()
            .ConfigureAwait(false);
        return true;
    }

    /// <summary>Both are asked, since a row-level policy can hide the documents, and damage can falsify the count.</summary>
    private async Task<bool> IsEmptyAsync() =>
        await database.IntegerAsync("SELECT 1 FROM {document} LIMIT 1", cancellationToken).ConfigureAwait(false) is null
        && await database
            .IntegerAsync($"SELECT nodes FROM {CountChanges.Paths(storeLock.Header)} AS p WHERE id = 0", cancellationToken)
            .ConfigureAwait(false) == 0;

    /// <summary>
    /// Inserting into the indexes costs several times as much for each row as sorting all the rows again.
    /// </summary>
    private async Task<bool> IsLargeForStoreAsync(long bytes) =>
        await database.IntegerAsync("SELECT sum(bytes) FROM {document}", cancellationToken).ConfigureAwait(false)
        <= 4 * Math.Max(bytes, mayBeRefused ? 0 : expectedBytes);

    /// <summary>
    /// Writes the nodes of the next documents. Those that have no outcome afterwards are still to be registered.
    /// </summary>
    private async Task<List<PendingDocument>> WriteGroupAsync(GroupSize size)
    {
        var group = await plan.Inputs.TakeAsync(database, size, cancellationToken).ConfigureAwait(false);
        await Entries.BeginAsync(group, isOwn, wasEmpty).ConfigureAwait(false);
        foreach (var refused in group.Where(document => document.Outcome is not null))
            plan.Reporter.Advance(1, refused.Input.Length ?? 0);

        if (group.FindAll(IsWanted) is [_, ..] wanted)
            await WriteRowsAsync(wanted).ConfigureAwait(false);
        if (group.Exists(IsWanted))
            await writer.FlushAsync(cancellationToken).ConfigureAwait(false);
        group.ForEach(document => document.Input.Release());
        return group;
    }

    private async Task WriteRowsAsync(List<PendingDocument> group)
    {
        nextNodeId = await documents.NextNodeIdAsync(cancellationToken).ConfigureAwait(false);
        var bytes = group.Sum(document => document.Input.Length ?? 0);
        var bulk = bytes >= BulkBytes;
        if (mayDropIndexes && (wasEmpty || bulk))
            mayBeRefused = await TableUpkeep
                .AnyAsync(database, storeLock.Header, (facts, table) => facts.MayRefuse(table), cancellationToken)
                .ConfigureAwait(false);
        mayDropIndexes = mayDropIndexes && (wasEmpty || (bulk && await IsLargeForStoreAsync(bytes).ConfigureAwait(false)));
        var parser = new DocumentParser(plan, parsersCatalog).Start(
            group.ConvertAll(document => document.Input),
            cancellationToken
        );
        await using (parser.ConfigureAwait(false))
        {
            await foreach (var part in parser.ReadAllAsync(cancellationToken).ConfigureAwait(false))
            {
                cancellationToken.ThrowIfCancellationRequested();
                var document = group[part.Document];
                if (part.Error is { } error)
                {
                    document.Fail(error);

                    // With no other document to keep, the rollback is quicker.
                    if (document.HasRows && (group.Count + Entries.Added.Count > 1 || plan.IsOneTransaction))
                        await DiscardAsync(document).ConfigureAwait(false);
                }
                else
                {
                    if (mayDropIndexes && (bulk || part.End is null))
                        DroppedIndexes = await TryDropIndexesAsync().ConfigureAwait(false);
                    mayDropIndexes = false;
                    await WriteAsync(document, part).ConfigureAwait(false);
                }

                parser.Release(part);
            }
        }
    }

    /// <summary>A concurrent writer may have added a document since the store was seen to be empty.</summary>
    private async Task<bool> TryDropIndexesAsync()
    {
        await storeLock.TakeAsync(cancellationToken).ConfigureAwait(false);
        return await writer.TryDropIndexesAsync(IsEmptyAsync, cancellationToken).ConfigureAwait(false);
    }

    private async ValueTask WriteAsync(PendingDocument document, ParsedPart part)
    {
        if (part.Names.Length + part.Paths.Length > 0)
            await catalog.MapAsync(part.Names, part.Paths, cancellationToken).ConfigureAwait(false);
        var shift = nextNodeId ?? 0;
        catalog.Resolve(part.Rows, document.Id, shift);
        await writer.WriteAsync(part.Rows, cancellationToken).ConfigureAwait(false);
        document.HasRows = true;
        if (part.End is not { } end)
            return;
        catalog.Count(end.Tallies);
        document.Stored = new(document.Id, end.Root + shift, end.Last + shift, end.Nodes);
        document.Details = (end.Height, part.XmlBytes, end.ProxyLevel);
        nextNodeId += end.Last + 1;
    }

    private async Task DiscardAsync(PendingDocument document)
    {
        await writer.FlushAsync(cancellationToken).ConfigureAwait(false);
        await documents
            .DeleteRowsAsync([new(document.Id, nextNodeId ?? 0, long.MaxValue, 0)], cancellationToken)
            .ConfigureAwait(false);
    }
}
