using XPathSql.Catalog;
using XPathSql.Databases;
using XPathSql.Storage;
using XPathSql.Views;
using static XPathSql.Writing.PendingDocument;

namespace XPathSql.Writing;

/// <summary>
/// Loads one group of documents in one transaction, or many groups if it has dropped the store's indexes or is a <see
/// cref="SplitReplacement"/>. A document that fails leaves no rows, and spares the others.
/// </summary>
internal sealed class LoadTransaction(LoadPlan plan, WriteTransaction write, OutcomeLog outcomes, long expectedBytes)
{
    /// <summary>Below this much XML, building indexes afresh saves nothing.</summary>
    private const long BulkBytes = 1 << 20;

    private readonly StoreSql sql = write.Sql;
    private readonly Registration entries = new(plan, write);

    private readonly SplitReplacement? split = plan.IsOneTransaction ? new() : null;

    /// <summary>A table may refuse a document's rows. Only in a transaction of one group can the others then be kept.</summary>
    private bool mayBeRefused;

    private bool wasEmpty;
    private bool mayDropIndexes;

    /// <summary>What to add to the node ids of the next document.</summary>
    private long offset;

    /// <summary>It built the indexes because no more documents had come.</summary>
    public bool RanDry { get; private set; }

    /// <summary>What to tell the caller of views and tables, once the transaction has committed.</summary>
    public List<LoadWarning> Warnings { get; private set; } = [];

    private bool IsConcurrent => write.Header.IsConcurrent;

    public async Task RunAsync(bool parallel)
    {
        // An empty store lacks every name, so its lock would be needed at once.

        wasEmpty = !parallel && (write.IsOwn || !IsConcurrent) && await IsEmptyAsync().ConfigureAwait(false);
        if (wasEmpty && !IsConcurrent && !write.Lock.IsHeld)
        {
            await write.Lock.TakeAsync().ConfigureAwait(false);
            wasEmpty = await IsEmptyAsync().ConfigureAwait(false);
        }

        // Dropping the indexes of a store that has documents must not hold up their readers.
        mayDropIndexes = (wasEmpty || !sql.Provider.LocksOutReaders) && write.IsOwn && !write.Header.Distributed;

        // Each commit doubles what the load has stored. So one that is stopped loses at most half of its work, and all the
        // sorting for the indexes comes to a few times the last.
        var most = Math.Max(plan.Options.FirstBulkDocuments, plan.Reporter.Summary.Loaded);
        var group = await WriteGroupAsync(GroupSize.Of(parallel)).ConfigureAwait(false);
        bool IsBulk() =>
            write.DroppedIndexes && !mayBeRefused && group.Count > 0 && (write.Added.Count > 0 || group.Exists(IsWanted));
        while (
            split is null
                ? IsBulk() && outcomes.Count + group.Count < most
                : await plan.Inputs.WaitAsync(GroupSize.Of(parallel), sql.Token).ConfigureAwait(false)
        )
        {
            await entries.RegisterAsync(group.FindAll(IsWanted)).ConfigureAwait(false);
            split?.Note(group);
            group.ForEach(document => outcomes.Add(document.Outcome!));
            group = await WriteGroupAsync(GroupSize.Of(parallel)).ConfigureAwait(false);
        }
        RanDry = write.DroppedIndexes && group.Count == 0;

        if (split is not null && await entries.ReplacesAnyAsync(group).ConfigureAwait(false))
            await FinishWholeAsync(group, split).ConfigureAwait(false);
        else
            await FinishAsync(group.FindAll(IsWanted)).ConfigureAwait(false);
        group.ForEach(document => outcomes.Add(document.Outcome!));
        outcomes.Flush();
        if (write.Added.Count == 0)
            await write.RollbackAsync().ConfigureAwait(false);
    }

    /// <summary>
    /// Registers the last group, and brings all that depends on the documents up to date. If tables refuse the rows of some, all
    /// that is undone, so that the documents which they would have replaced are back, and done again without them.
    /// </summary>
    private async Task FinishAsync(List<PendingDocument> group)
    {
        if (write.Added.Count > 0 || group.Count == 0)
        {
            await RegisterAndKeepUpAsync(group, findsRefused: false).ConfigureAwait(false);
            return;
        }

        while (group.Count > 0)
        {
            var counts = write.Catalog.Counts.Copy();
            try
            {
                // With one document, the rollback of the transaction undoes it.
                await (
                    group.Count == 1
                        ? RegisterAndKeepUpAsync(group, findsRefused: false)
                        : write.Lock.TryAsync(() => RegisterAndKeepUpAsync(group, findsRefused: true))
                ).ConfigureAwait(false);
                return;
            }
            catch (StoreException error) when (error.Code == ErrorCode.Conflict && group is [var only])
            {
                only.Refuse(error);
            }
            catch (RefusedDocumentsException refusal)
            {
                write.Catalog.Counts = counts;
                foreach (var document in group)
                    document.Refuse(refusal.Reasons.GetValueOrDefault(document.Id));
                await write
                    .Documents.RemoveAsync(group.Where(each => !IsWanted(each)).Select(each => each.Stored), write.Catalog.Counts)
                    .ConfigureAwait(false);
            }
            group = group.FindAll(IsWanted);
            write.ForgetChanges();
        }
    }

    /// <summary>The same for split files that replace others, and so are stored wholly or not at all.</summary>
    private async Task FinishWholeAsync(List<PendingDocument> group, SplitReplacement files)
    {
        plan.Inputs.ThrowIfFailed();
        await entries.RegisterAsync(group.FindAll(IsWanted)).ConfigureAwait(false);
        files.Note(group);
        var (leftOver, warnings) = await files.LeftOverAsync(write.Documents, plan.Options.Recover).ConfigureAwait(false);
        await write.RemoveAsync(leftOver).ConfigureAwait(false);
        await RegisterAndKeepUpAsync([], findsRefused: false).ConfigureAwait(false);
        Warnings.AddRange(warnings);
    }

    private async Task<bool> RegisterAndKeepUpAsync(List<PendingDocument> group, bool findsRefused)
    {
        await entries.RegisterAsync(group).ConfigureAwait(false);
        if (write.Added.Count == 0)
            return true;
        if (write.DroppedIndexes)
            plan.Reporter.ReportProgress(indexing: true);
        var upkeep = await write
            .FinishAsync(write.Changes with { Files = split?.FileOf ?? [] }, findsRefused)
            .ConfigureAwait(false);
        Warnings = upkeep.Warnings;
        return true;
    }

    /// <summary>Both are asked, since a row-level policy can hide the documents, and damage can falsify the count.</summary>
    private async Task<bool> IsEmptyAsync() =>
        !await sql.AnyAsync("SELECT 1 FROM {document} LIMIT 1").ConfigureAwait(false)
        && await sql.IntegerAsync($"SELECT nodes FROM {PathTable.From(write.Header)} AS p WHERE id = 0").ConfigureAwait(false)
            == 0;

    /// <summary>
    /// Inserting into the indexes costs several times as much for each row as sorting all the rows again.
    /// </summary>
    private async Task<bool> IsLargeForStoreAsync(long bytes) =>
        await sql.IntegerAsync("SELECT sum(bytes) FROM {document}").ConfigureAwait(false)
        <= 4 * Math.Max(bytes, mayBeRefused ? 0 : expectedBytes);

    /// <summary>
    /// Writes the nodes of the next documents. Those that have no outcome afterwards are still to be registered.
    /// </summary>
    private async Task<List<PendingDocument>> WriteGroupAsync(GroupSize size)
    {
        var group = await plan.Inputs.TakeAsync(sql.Database, size, sql.Token).ConfigureAwait(false);
        await entries.BeginAsync(group, wasEmpty).ConfigureAwait(false);
        foreach (var refused in group.Where(document => document.Outcome is not null))
            plan.Reporter.Advance(1, refused.Input.Length ?? 0);

        if (group.FindAll(IsWanted) is [_, ..] wanted)
            await WriteRowsAsync(wanted).ConfigureAwait(false);
        if (group.Exists(IsWanted))
            await write.Rows.FlushAsync().ConfigureAwait(false);
        group.ForEach(document => document.Input.Release());
        return group;
    }

    private async Task WriteRowsAsync(List<PendingDocument> group)
    {
        offset = await write.Header.Storage.NextOffsetAsync(sql).ConfigureAwait(false);
        var bytes = group.Sum(document => document.Input.Length ?? 0);
        var bulk = bytes >= BulkBytes;
        if (mayDropIndexes && (wasEmpty || bulk))
            mayBeRefused = await Upkeep
                .AnyAsync(sql, write.Header, (facts, table) => facts.MayRefuse(table))
                .ConfigureAwait(false);
        mayDropIndexes = mayDropIndexes && (wasEmpty || (bulk && await IsLargeForStoreAsync(bytes).ConfigureAwait(false)));
        var parser = new DocumentParser(plan, write.Local).Start(group.ConvertAll(document => document.Input), sql.Token);
        await using (parser.ConfigureAwait(false))
        {
            await foreach (var part in parser.ReadAllAsync(sql.Token).ConfigureAwait(false))
            {
                sql.Token.ThrowIfCancellationRequested();
                var document = group[part.Document];
                if (part.Error is { } error)
                {
                    document.Fail(error);

                    // With no other document to keep, the rollback is quicker.
                    if (document.HasRows && (group.Count + write.Added.Count > 1 || plan.IsOneTransaction))
                        await DiscardAsync(document).ConfigureAwait(false);
                }
                else
                {
                    if (mayDropIndexes && (bulk || part.End is null))
                        await write.TryDropIndexesAsync(IsEmptyAsync).ConfigureAwait(false);
                    mayDropIndexes = false;
                    await WriteAsync(document, part).ConfigureAwait(false);
                }

                parser.Release(part);
            }
        }
    }

    private async ValueTask WriteAsync(PendingDocument document, ParsedPart part)
    {
        await write.WriteAsync(part, document.Id, offset).ConfigureAwait(false);
        document.HasRows = true;
        if (part.End is not { } end)
            return;
        (document.Stored, document.Bytes) = (end.StoredAs(document.Id, offset), part.XmlBytes);
        offset = write.Header.Storage.OffsetAfter(document.Stored);
    }

    private async Task DiscardAsync(PendingDocument document)
    {
        await write.Rows.FlushAsync().ConfigureAwait(false);
        await write.Documents.DeleteRowsAsync([new(document.Id, offset, long.MaxValue, 0)]).ConfigureAwait(false);
    }
}
