using XPathSql.Catalog;
using XPathSql.Databases;
using XPathSql.Schemas;
using XPathSql.Schemas.Rows;
using XPathSql.Tables;

namespace XPathSql.Loading;

/// <summary>
/// Loads one group of documents in one transaction, or many groups if it has dropped the store's indexes. A document
/// that fails leaves no rows, and spares the others.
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

    /// <summary>The hash codes of the names stored so far in an empty store. A match only sends for the name.</summary>
    private readonly HashSet<int> registered = [];
    private readonly SplitReplacement? split = plan.IsOneTransaction ? new() : null;

    /// <summary>In rising order.</summary>
    private List<long> added = [];
    private List<long> removed = [];

    /// <summary>For each added document that takes the place of one from before this transaction, that one's id.</summary>
    private Dictionary<long, long> replaced = [];

    /// <summary>Whether the names of the latest group were looked up under the store's lock.</summary>
    private bool namesSettled;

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
        while (
            plan.IsOneTransaction
                ? await plan.Inputs.WaitAsync(GroupSize.Of(parallel), cancellationToken).ConfigureAwait(false)
                : DroppedIndexes
                    && !mayBeRefused
                    && outcomes.Count + group.Count < most
                    && (added.Count > 0 || group.Exists(IsWanted))
                    && group.Count > 0
        )
        {
            await RegisterAsync(group.FindAll(IsWanted)).ConfigureAwait(false);
            split?.Note(group);
            group.ForEach(document => outcomes.Add(document.Outcome!));
            group = await WriteGroupAsync(GroupSize.Of(parallel)).ConfigureAwait(false);
        }
        RanDry = DroppedIndexes && group.Count == 0;

        if (split is not null && (replaced.Count > 0 || await ReplacesAnyAsync(group).ConfigureAwait(false)))
            await FinishWholeAsync(group, split).ConfigureAwait(false);
        else
            await FinishAsync(group.FindAll(IsWanted)).ConfigureAwait(false);
        group.ForEach(document => outcomes.Add(document.Outcome!));
        outcomes.Flush();
        if (added.Count == 0)
        {
            DroppedIndexes = false;
            await transaction.RollbackAsync().ConfigureAwait(false);
        }
    }

    private static bool IsWanted(PendingDocument document) => document.Outcome is null;

    /// <summary>
    /// Registers the last group, and brings all that depends on the documents up to date. If tables refuse the rows of some, all
    /// that is undone, so that the documents which they would have replaced are back, and done again without them.
    /// </summary>
    private async Task FinishAsync(List<PendingDocument> group)
    {
        if (added.Count > 0 || group.Count == 0)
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
            (added, removed, replaced) = ([], [], []);
        }
    }

    private async Task<bool> ReplacesAnyAsync(List<PendingDocument> group) =>
        (await documents.FindAsync(group.Select(document => document.Name), cancellationToken).ConfigureAwait(false)).Count > 0;

    /// <summary>The same for split files that replace others, and so are stored wholly or not at all.</summary>
    private async Task FinishWholeAsync(List<PendingDocument> group, SplitReplacement files)
    {
        plan.Inputs.ThrowIfFailed();
        await RegisterAsync(group.FindAll(IsWanted)).ConfigureAwait(false);
        files.Note(group);
        var (leftOver, warnings) = await files.LeftOverAsync(documents, IsConcurrent, cancellationToken).ConfigureAwait(false);
        await BeforeRemovalAsync(leftOver).ConfigureAwait(false);
        await documents.RemoveAsync(leftOver, catalog.Counts, cancellationToken).ConfigureAwait(false);
        removed.AddRange(leftOver.Select(part => part.Id));
        await RegisterAndKeepUpAsync([], findsRefused: false).ConfigureAwait(false);
        Warnings.AddRange(warnings);
    }

    /// <summary>A document from earlier in this transaction has no rows in the tables yet.</summary>
    private Task BeforeRemovalAsync(IEnumerable<StoredDocument> going) =>
        TableUpkeep.BeforeRemovalAsync(
            database,
            storeLock.Header,
            [.. going.Select(document => document.Id).Where(id => added.BinarySearch(id) < 0)],
            cancellationToken
        );

    private async Task<bool> RegisterAndKeepUpAsync(List<PendingDocument> group, bool findsRefused)
    {
        await RegisterAsync(group).ConfigureAwait(false);
        if (added.Count == 0)
            return true;
        await catalog.SaveAsync(writer, added, cancellationToken).ConfigureAwait(false);
        if (DroppedIndexes)
        {
            plan.Reporter.ReportProgress(indexing: true);
            await writer.RebuildIndexesAsync(cancellationToken).ConfigureAwait(false);
        }

        DocumentChanges changes = new(added, removed) { Replaced = replaced, Files = split?.FileOf ?? [] };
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
        namesSettled = storeLock.IsHeld;

        // In a serializable transaction, looking for a name would conflict with writers of other names.
        var looks =
            !IsConcurrent
            || plan.Options.IfExists == ExistingDocument.Skip
            || (isOwn && plan.Options.IfExists == ExistingDocument.Fail);
        await SettleNamesAsync(group, looks).ConfigureAwait(false);
        foreach (var refused in group.Where(document => document.Outcome is not null))
            plan.Reporter.Advance(1, refused.Input.Length ?? 0);

        if (group.FindAll(IsWanted) is [_, ..] wanted)
            await WriteRowsAsync(wanted).ConfigureAwait(false);
        if (group.Exists(IsWanted))
            await writer.FlushAsync(cancellationToken).ConfigureAwait(false);
        group.ForEach(document => document.Input.Release());
        return group;
    }

    private async Task SettleNamesAsync(List<PendingDocument> group, bool looks = true)
    {
        bool MayBeStored(string name) =>
            IsConcurrent || !wasEmpty || registered.Contains(name.GetHashCode(StringComparison.Ordinal));
        var names = group.Select(document => document.Name).Where(name => looks && MayBeStored(name));
        var found = await documents.FindAsync(names, cancellationToken).ConfigureAwait(false);
        foreach (var document in group)
        {
            document.Namesake = found.TryGetValue(document.Name, out var stored) ? stored : null;
            document.SettleName(plan.Options.IfExists);
        }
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
                    if (document.HasRows && (group.Count + added.Count > 1 || plan.IsOneTransaction))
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

    /// <summary>Settles names against other loaders, and makes the documents known.</summary>
    private async Task RegisterAsync(List<PendingDocument> group)
    {
        if (group.Count == 0)
            return;
        await (IsConcurrent ? ClaimAsync(group) : EnterAsync(group)).ConfigureAwait(false);
        foreach (var document in group.Where(document => document.Outcome is null))
        {
            document.Register();
            added.Add(document.Id);
            if (document.Namesake is { Id: var old })
            {
                removed.Add(old);
                replaced[document.Id] = replaced.Remove(old, out var original) ? original : old;
            }
            if (wasEmpty)
                registered.Add(document.Name.GetHashCode(StringComparison.Ordinal));
        }
    }

    /// <summary>Under the store's lock.</summary>
    private async Task EnterAsync(List<PendingDocument> group)
    {
        await storeLock.TakeAsync(cancellationToken).ConfigureAwait(false);
        if (!namesSettled)
            await SettleNamesAsync(group).ConfigureAwait(false);
        await RemoveLosersAsync(group).ConfigureAwait(false);

        using var batch = new RowBatch();
        foreach (var document in group.Where(document => document is { Outcome: null, Namesake: null }))
            document.AddTo(batch);
        await writer.WriteAsync(batch, cancellationToken).ConfigureAwait(false);
        await writer.FlushAsync(cancellationToken).ConfigureAwait(false);
    }

    /// <summary>Through the unique index on names. If the store's lock is needed it comes first, as for every writer.</summary>
    private async Task ClaimAsync(List<PendingDocument> group)
    {
        var replaces = plan.Options.IfExists == ExistingDocument.Replace;
        await catalog.Counts.LockForMarksAsync(database, storeLock, cancellationToken).ConfigureAwait(false);
        var claimed = await documents
            .ClaimAsync(group.Select(document => document.Row), replaces, cancellationToken)
            .ConfigureAwait(false);
        var contested = group.FindAll(document => !claimed.Contains(document.Id));
        await SettleNamesAsync(contested, looks: replaces).ConfigureAwait(false);
        foreach (var document in contested.Where(document => document.Namesake is null))
            document.GiveWay(plan.Options.IfExists);

        // With no document to keep, the rollback is quicker.
        if (added.Count > 0 || group.Exists(IsWanted) || plan.IsOneTransaction)
            await RemoveLosersAsync(contested).ConfigureAwait(false);
    }

    /// <summary>Of two documents with one name, the stored one goes if it is replaced, and otherwise the new one.</summary>
    private async Task RemoveLosersAsync(List<PendingDocument> group)
    {
        await BeforeRemovalAsync(group.Where(IsWanted).Select(each => each.Namesake).OfType<StoredDocument>())
            .ConfigureAwait(false);
        await documents
            .RemoveAsync(group.Where(each => !IsWanted(each)).Select(each => each.Stored), catalog.Counts, cancellationToken)
            .ConfigureAwait(false);
        await documents
            .ReplaceAsync(
                group.Where(each => IsWanted(each) && each.Namesake is not null).Select(each => (each.Namesake!.Value, each.Row)),
                catalog.Counts,
                storeLock.Header.Distributed,
                cancellationToken
            )
            .ConfigureAwait(false);
    }
}
