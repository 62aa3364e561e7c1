using XPathSql.Catalog;
using XPathSql.Databases;
using XPathSql.Storage;
using XPathSql.Views;
using static XPathSql.Writing.PendingDocument;

namespace XPathSql.Writing;

/// <summary>
/// Loads documents in one transaction. It takes one group, or many if it has dropped the store's indexes or is a
/// <see cref="SplitReplacement"/>. A document that fails leaves no rows, and does not affect the others.
/// </summary>
internal sealed class LoadTransaction(LoadPlan plan, WriteTransaction write, OutcomeLog outcomes, long expectedBytes)
{
    /// <summary>Below this much XML, rebuilding the indexes saves nothing.</summary>
    private const long BulkBytes = 1 << 20;

    private readonly StoreSql sql = write.Sql;
    private readonly Registration entries = new(plan, write);

    private readonly SplitReplacement? split = plan.IsOneTransaction ? new() : null;

    /// <summary>
    /// Whether a table may refuse a document's rows. The other documents can then be kept only if the transaction has a single
    /// group.
    /// </summary>
    private bool mayBeRefused;

    private bool wasEmpty;
    private bool mayDropIndexes;

    /// <summary>What to add to the node ids of the next document.</summary>
    private long offset;

    /// <summary>Whether the transaction rebuilt the indexes because the source had no more documents ready.</summary>
    public bool SourceWasIdle { get; private set; }

    /// <summary>Warnings about views and tables, to report once the transaction has committed.</summary>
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

        // Each commit doubles the number of stored documents. So a load that is stopped loses at most half of its work, and all
        // the index builds together cost only a few times the last one.
        var most = Math.Max(plan.Options.FirstBulkDocuments, plan.Reporter.Summary.Loaded);
        var group = await WriteGroupAsync(GroupSize.Of(parallel)).ConfigureAwait(false);
        bool IsBulk() =>
            write.DroppedIndexes && !mayBeRefused && group.Count > 0 && (write.Added.Count > 0 || group.Exists(IsPending));
        while (
            split is null
                ? IsBulk() && outcomes.Count + group.Count < most
                : await plan.Inputs.WaitAsync(GroupSize.Of(parallel), sql.Token).ConfigureAwait(false)
        )
        {
            await entries.RegisterAsync(group.FindAll(IsPending)).ConfigureAwait(false);
            split?.Note(group);
            group.ForEach(document => outcomes.Add(document.Outcome!));
            group = await WriteGroupAsync(GroupSize.Of(parallel)).ConfigureAwait(false);
        }
        SourceWasIdle = write.DroppedIndexes && group.Count == 0;

        if (split is not null && await entries.ReplacesAnyAsync(group).ConfigureAwait(false))
            await FinishWholeAsync(group, split).ConfigureAwait(false);
        else
            await FinishAsync(group.FindAll(IsPending)).ConfigureAwait(false);
        group.ForEach(document => outcomes.Add(document.Outcome!));
        outcomes.Flush();
        if (write.Added.Count == 0)
            await write.RollbackAsync().ConfigureAwait(false);
    }

    /// <summary>
    /// Registers the last group, and updates everything that depends on the documents. If tables refuse some documents' rows,
    /// that work is rolled back, which restores the documents that they would have replaced. It is then repeated without them.
    /// </summary>
    private async Task FinishAsync(List<PendingDocument> group)
    {
        if (write.Added.Count > 0 || group.Count == 0)
        {
            await RegisterAndFinishAsync(group, findsRefused: false).ConfigureAwait(false);
            return;
        }

        while (group.Count > 0)
        {
            var counts = write.Catalog.Counts.Copy();
            try
            {
                // A single document needs no savepoint, since the whole transaction is rolled back if it fails.
                await (
                    group.Count == 1
                        ? RegisterAndFinishAsync(group, findsRefused: false)
                        : write.Lock.TryAsync(() => RegisterAndFinishAsync(group, findsRefused: true))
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
                    .Documents.RemoveAsync(
                        group.Where(each => !IsPending(each)).Select(each => each.Stored),
                        write.Catalog.Counts
                    )
                    .ConfigureAwait(false);
            }
            group = group.FindAll(IsPending);
            write.ForgetChanges();
        }
    }

    /// <summary>Finishes a load of split files that replace others. They are stored wholly or not at all.</summary>
    private async Task FinishWholeAsync(List<PendingDocument> group, SplitReplacement files)
    {
        plan.Inputs.ThrowIfFailed();
        await entries.RegisterAsync(group.FindAll(IsPending)).ConfigureAwait(false);
        files.Note(group);
        var (leftOver, warnings) = await files.LeftOverAsync(write.Documents, plan.Options.Recover).ConfigureAwait(false);
        await write.RemoveAsync(leftOver).ConfigureAwait(false);
        await RegisterAndFinishAsync([], findsRefused: false).ConfigureAwait(false);
        Warnings.AddRange(warnings);
    }

    private async Task<bool> RegisterAndFinishAsync(List<PendingDocument> group, bool findsRefused)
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

    /// <summary>Checks two things, since a row-level policy can hide documents and damage can falsify the count.</summary>
    private async Task<bool> IsEmptyAsync() =>
        !await sql.AnyAsync("SELECT 1 FROM {document} LIMIT 1").ConfigureAwait(false)
        && await sql.IntegerAsync($"SELECT nodes FROM {PathTable.From(write.Header)} AS p WHERE id = 0").ConfigureAwait(false)
            == 0;

    /// <summary>Whether to rebuild the indexes. Inserting a row into them costs several times as much as sorting it.</summary>
    private async Task<bool> IsLargeForStoreAsync(long bytes) =>
        await sql.IntegerAsync("SELECT sum(bytes) FROM {document}").ConfigureAwait(false)
        <= 4 * Math.Max(bytes, mayBeRefused ? 0 : expectedBytes);

    /// <summary>Writes the next documents' nodes. Those without an outcome afterwards must still be registered.</summary>
    private async Task<List<PendingDocument>> WriteGroupAsync(GroupSize size)
    {
        var group = await plan.Inputs.TakeAsync(sql.Database, size, sql.Token).ConfigureAwait(false);
        await entries.BeginAsync(group, wasEmpty).ConfigureAwait(false);
        foreach (var refused in group.Where(document => document.Outcome is not null))
            plan.Reporter.Advance(1, refused.Input.Length ?? 0);

        if (group.FindAll(IsPending) is [_, ..] wanted)
            await WriteRowsAsync(wanted).ConfigureAwait(false);
        if (group.Exists(IsPending))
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
