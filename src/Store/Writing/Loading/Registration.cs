using XPathSql.Catalog;
using XPathSql.Databases;
using XPathSql.Schemas.Rows;
using XPathSql.Storage;
using static XPathSql.Writing.PendingDocument;

namespace XPathSql.Writing;

/// <summary>
/// Enters one transaction's documents in the document table, once their nodes are written. It settles each name against the
/// stored documents and against other loaders.
/// </summary>
internal sealed class Registration(
    LoadPlan plan,
    Database database,
    StoreLock storeLock,
    RowWriter writer,
    CatalogWriter catalog,
    CancellationToken cancellationToken
)
{
    private readonly DocumentTable documents = new(database, plan.Schema);

    /// <summary>The hash codes of the names stored so far in an empty store. A match only sends for the name.</summary>
    private readonly HashSet<int> registered = [];
    private readonly List<long> added = [];
    private readonly List<long> removed = [];

    /// <summary>For each added document that takes the place of one from before this transaction, that one's id.</summary>
    private readonly Dictionary<long, long> replaced = [];

    /// <summary>Whether the names of the latest group were looked up under the store's lock.</summary>
    private bool namesSettled;
    private bool wasEmpty;

    /// <summary>The ids of the documents that have been entered, in rising order.</summary>
    public IReadOnlyList<long> Added => added;

    public DocumentChanges Changes => new(added, removed) { Replaced = replaced };

    private bool IsConcurrent => storeLock.Header.IsConcurrent;

    /// <summary>Before a group's nodes are written, gives an outcome to each document whose name rules it out.</summary>
    /// <param name="group">The documents.</param>
    /// <param name="isOwn">Whether the transaction is the library's own.</param>
    /// <param name="isNewStore">Whether the store had no documents when it began.</param>
    public async Task BeginAsync(List<PendingDocument> group, bool isOwn, bool isNewStore)
    {
        wasEmpty = isNewStore;
        namesSettled = storeLock.IsHeld;

        // In a serializable transaction, looking for a name would conflict with writers of other names.
        var looks =
            !IsConcurrent
            || plan.Options.IfExists == ExistingDocument.Skip
            || (isOwn && plan.Options.IfExists == ExistingDocument.Fail);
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

    /// <summary>Whether any document so far, or of the group, has the name of a stored one.</summary>
    public async Task<bool> ReplacesAnyAsync(List<PendingDocument> group) =>
        replaced.Count > 0
        || (await documents.FindAsync(group.Select(document => document.Name), cancellationToken).ConfigureAwait(false)).Count
            > 0;

    /// <summary>Removes stored documents that nothing replaces. They must be locked.</summary>
    public async Task RemoveAsync(List<StoredDocument> going)
    {
        await BeforeRemovalAsync(going).ConfigureAwait(false);
        await documents.RemoveAsync(going, catalog.Counts, cancellationToken).ConfigureAwait(false);
        removed.AddRange(going.Select(document => document.Id));
    }

    /// <summary>Call it when all that has been entered is rolled back.</summary>
    public void Forget()
    {
        added.Clear();
        removed.Clear();
        replaced.Clear();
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

    /// <summary>A document from earlier in this transaction has no rows in the tables yet.</summary>
    private Task BeforeRemovalAsync(IEnumerable<StoredDocument> going) =>
        TableUpkeep.BeforeRemovalAsync(
            database,
            storeLock.Header,
            [.. going.Select(document => document.Id).Where(id => added.BinarySearch(id) < 0)],
            cancellationToken
        );
}
