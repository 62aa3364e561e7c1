using XPathSql.Schemas.Reading;
using XPathSql.Schemas.Rows;
using XPathSql.Storage;
using static XPathSql.Writing.PendingDocument;

namespace XPathSql.Writing;

/// <summary>
/// Enters one transaction's documents in the document table, once their nodes are written. It settles each name against the
/// stored documents and against other loaders.
/// </summary>
internal sealed class Registration(LoadPlan plan, WriteTransaction write)
{
    private readonly DocumentWriter documents = write.Documents;

    /// <summary>The hash codes of the names stored so far in an empty store. A name is looked up only if its hash code is here.</summary>
    private readonly HashSet<int> registered = [];

    /// <summary>Whether the names of the latest group were looked up under the store's lock.</summary>
    private bool namesSettled;
    private bool wasEmpty;

    private bool IsConcurrent => write.Header.IsConcurrent;

    /// <summary>Before a group's nodes are written, gives an outcome to each document whose name rules it out.</summary>
    /// <param name="group">The documents.</param>
    /// <param name="isNewStore">Whether the store had no documents when it began.</param>
    public async Task BeginAsync(List<PendingDocument> group, bool isNewStore)
    {
        wasEmpty = isNewStore;
        namesSettled = write.Lock.IsHeld;

        // In a serializable transaction, looking for a name would conflict with writers of other names.
        var looks =
            !IsConcurrent
            || plan.Options.IfExists == ExistingDocument.Skip
            || (write.IsOwn && plan.Options.IfExists == ExistingDocument.Fail);
        await SettleNamesAsync(group, looks).ConfigureAwait(false);
    }

    /// <summary>Settles names against other loaders, and makes the documents known.</summary>
    public async Task RegisterAsync(List<PendingDocument> group)
    {
        if (group.Count == 0)
            return;
        await (IsConcurrent ? ClaimAsync(group) : EnterAsync(group)).ConfigureAwait(false);
        foreach (var document in group.Where(IsWanted))
        {
            document.Register();
            write.NoteAdded(document.Id, document.Namesake?.Id);
            if (wasEmpty)
                registered.Add(document.Name.GetHashCode(StringComparison.Ordinal));
        }
    }

    /// <summary>Whether any document so far, or of the group, has the name of a stored one.</summary>
    public async Task<bool> ReplacesAnyAsync(List<PendingDocument> group) =>
        write.Changes.Replaced.Count > 0
        || (await documents.FindAsync(group.Select(document => document.Name)).ConfigureAwait(false)).Count > 0;

    private async Task SettleNamesAsync(List<PendingDocument> group, bool looks = true)
    {
        bool MayBeStored(string name) =>
            IsConcurrent || !wasEmpty || registered.Contains(name.GetHashCode(StringComparison.Ordinal));
        var names = group.Select(document => document.Name).Where(name => looks && MayBeStored(name));
        var found = await documents.FindAsync(names).ConfigureAwait(false);
        foreach (var document in group)
        {
            document.Namesake = found.TryGetValue(document.Name, out var stored) ? stored : null;
            document.SettleName(plan.Options.IfExists);
        }
    }

    /// <summary>Under the store's lock.</summary>
    private async Task EnterAsync(List<PendingDocument> group)
    {
        await write.Lock.TakeAsync().ConfigureAwait(false);
        if (!namesSettled)
            await SettleNamesAsync(group).ConfigureAwait(false);
        await RemoveLosersAsync(group).ConfigureAwait(false);

        using var batch = new RowBatch();
        foreach (var document in group.Where(document => document is { Outcome: null, Namesake: null }))
            document.AddTo(batch);
        await write.Rows.WriteAsync(batch).ConfigureAwait(false);
        await write.Rows.FlushAsync().ConfigureAwait(false);
    }

    /// <summary>Through the unique index on names. If the store's lock is needed it comes first, as for every writer.</summary>
    private async Task ClaimAsync(List<PendingDocument> group)
    {
        var replaces = plan.Options.IfExists == ExistingDocument.Replace;
        await write.Catalog.Counts.LockForMarksAsync(write.Sql, write.Lock).ConfigureAwait(false);
        var claimed = await documents.ClaimAsync(group.Select(document => document.Row), replaces).ConfigureAwait(false);
        var contested = group.FindAll(document => !claimed.Contains(document.Id));
        await SettleNamesAsync(contested, looks: replaces).ConfigureAwait(false);
        foreach (var document in contested.Where(document => document.Namesake is null))
            document.GiveWay(plan.Options.IfExists);

        // With no document to keep, the rollback is quicker.
        if (write.Added.Count > 0 || group.Exists(IsWanted) || plan.IsOneTransaction)
            await RemoveLosersAsync(contested).ConfigureAwait(false);
    }

    /// <summary>Of two documents with one name, the stored one goes if it is replaced, and otherwise the new one.</summary>
    private async Task RemoveLosersAsync(List<PendingDocument> group)
    {
        await write
            .BeforeRemovalAsync(group.Where(IsWanted).Select(each => each.Namesake).OfType<StoredDocument>())
            .ConfigureAwait(false);
        await documents
            .RemoveAsync(group.Where(each => !IsWanted(each)).Select(each => each.Stored), write.Catalog.Counts)
            .ConfigureAwait(false);
        await documents
            .ReplaceAsync(
                group.Where(each => IsWanted(each) && each.Namesake is not null).Select(each => (each.Namesake!.Value, each.Row)),
                write.Catalog.Counts
            )
            .ConfigureAwait(false);
    }
}
