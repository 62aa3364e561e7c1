using XPathSql.Schemas.Reading;
using XPathSql.Schemas.Rows;
using XPathSql.Storage;
using static XPathSql.Writing.PendingDocument;

namespace XPathSql.Writing;

/// <summary>
/// Enters one transaction's documents in the document table, once their nodes are written. It checks each name against the stored
/// documents and against other loaders.
/// </summary>
internal sealed class Registration(LoadPlan plan, WriteTransaction write)
{
    private readonly DocumentWriter documents = write.Documents;

    /// <summary>In a store that was empty, the hash codes of the names stored so far. Only those names are looked up.</summary>
    private readonly HashSet<int> registered = [];

    /// <summary>Whether the names of the latest group were looked up under the store's lock.</summary>
    private bool checkedUnderLock;
    private bool wasEmpty;

    private bool IsConcurrent => write.Header.IsConcurrent;

    /// <summary>Before a group's nodes are written, gives an outcome to each document whose name rules it out.</summary>
    /// <param name="group">The documents.</param>
    /// <param name="isNewStore">Whether the store had no documents when it began.</param>
    public async Task BeginAsync(List<PendingDocument> group, bool isNewStore)
    {
        wasEmpty = isNewStore;
        checkedUnderLock = write.Lock.IsHeld;

        // In a serializable transaction, looking for a name would conflict with writers of other names.
        var looksUp =
            !IsConcurrent
            || plan.Options.IfExists == ExistingDocument.Skip
            || (write.IsOwn && plan.Options.IfExists == ExistingDocument.Fail);
        await CheckNamesAsync(group, looksUp).ConfigureAwait(false);
    }

    /// <summary>Resolves name conflicts with other loaders, and enters the documents in the document table.</summary>
    public async Task RegisterAsync(List<PendingDocument> group)
    {
        if (group.Count == 0)
            return;
        await (IsConcurrent ? ClaimAsync(group) : EnterAsync(group)).ConfigureAwait(false);
        foreach (var document in group.Where(IsPending))
        {
            document.Register();
            write.NoteAdded(document.Id, document.Existing?.Id);
            if (wasEmpty)
                registered.Add(document.Name.GetHashCode(StringComparison.Ordinal));
        }
    }

    /// <summary>Whether any document so far, or of the group, has the name of a stored one.</summary>
    public async Task<bool> ReplacesAnyAsync(List<PendingDocument> group) =>
        write.Changes.Replaced.Count > 0
        || (await documents.FindAsync(group.Select(document => document.Name)).ConfigureAwait(false)).Count > 0;

    private async Task CheckNamesAsync(List<PendingDocument> group, bool looksUp = true)
    {
        bool MayBeStored(string name) =>
            IsConcurrent || !wasEmpty || registered.Contains(name.GetHashCode(StringComparison.Ordinal));
        var names = group.Select(document => document.Name).Where(name => looksUp && MayBeStored(name));
        var found = await documents.FindAsync(names).ConfigureAwait(false);
        foreach (var document in group)
        {
            document.Existing = found.TryGetValue(document.Name, out var stored) ? stored : null;
            document.CheckName(plan.Options.IfExists);
        }
    }

    /// <summary>Enters documents under the store's lock.</summary>
    private async Task EnterAsync(List<PendingDocument> group)
    {
        await write.Lock.TakeAsync().ConfigureAwait(false);
        if (!checkedUnderLock)
            await CheckNamesAsync(group).ConfigureAwait(false);
        await ResolveDuplicatesAsync(group).ConfigureAwait(false);

        using var batch = new RowBatch();
        foreach (var document in group.Where(document => document is { Outcome: null, Existing: null }))
            document.AddTo(batch);
        await write.Rows.WriteAsync(batch).ConfigureAwait(false);
        await write.Rows.FlushAsync().ConfigureAwait(false);
    }

    /// <summary>
    /// Enters documents in a concurrent store, where the unique index finds name conflicts. If the store's lock is needed, it is
    /// taken first, as by every writer.
    /// </summary>
    private async Task ClaimAsync(List<PendingDocument> group)
    {
        var replaces = plan.Options.IfExists == ExistingDocument.Replace;
        await write.Catalog.Counts.LockForMarksAsync(write.Sql, write.Lock).ConfigureAwait(false);
        var claimed = await documents.ClaimAsync(group.Select(document => document.Row), replaces).ConfigureAwait(false);
        var contested = group.FindAll(document => !claimed.Contains(document.Id));
        await CheckNamesAsync(contested, looksUp: replaces).ConfigureAwait(false);
        foreach (var document in contested.Where(document => document.Existing is null))
            document.RejectAsDuplicate(plan.Options.IfExists);

        // With no document to keep, the rollback is quicker.
        if (write.Added.Count > 0 || group.Exists(IsPending) || plan.IsOneTransaction)
            await ResolveDuplicatesAsync(contested).ConfigureAwait(false);
    }

    /// <summary>Of two documents with one name, removes the stored one if it is replaced, and otherwise the new one.</summary>
    private async Task ResolveDuplicatesAsync(List<PendingDocument> group)
    {
        await write
            .BeforeRemovalAsync(group.Where(IsPending).Select(each => each.Existing).OfType<StoredDocument>())
            .ConfigureAwait(false);
        await documents
            .RemoveAsync(group.Where(each => !IsPending(each)).Select(each => each.Stored), write.Catalog.Counts)
            .ConfigureAwait(false);
        await documents
            .ReplaceAsync(
                group
                    .Where(each => IsPending(each) && each.Existing is not null)
                    .Select(each => (each.Existing!.Value, each.Row)),
                write.Catalog.Counts
            )
            .ConfigureAwait(false);
    }
}
