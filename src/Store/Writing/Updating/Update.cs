using System.Diagnostics;
using XPathSql.Catalog;
using XPathSql.Databases;
using XPathSql.Querying;
using XPathSql.Sessions;
using XPathSql.Storage;
using XPathSql.Translator.Paths;

namespace XPathSql.Writing;

/// <summary>
/// One update, in one transaction. Each document is changed in the cheapest way that its targets allow: values in their rows,
/// nodes in place where the schema keeps its labels, and otherwise by writing it anew.
/// </summary>
internal sealed class Update(StoreSession store, QueryRequest request, XmlChange wanted, CancellationToken cancellationToken)
{
    private const int FirstFormat = 2;

    /// <summary>The documents that an earlier attempt could not change in place.</summary>
    private readonly HashSet<long> cramped = [];
    private bool locksStoreFirst;
    private int attempts;

    private Database Database => store.Database;

    /// <summary>The catalogue for which the targets were last found.</summary>
    private CatalogSnapshot Names => store.Queries.Catalog.Current?.Catalog ?? throw new UnreachableException();

    /// <summary>The request for a second search, whose hints the first has given.</summary>
    private QueryRequest Unhinted => request with { Options = request.Options with { OnHint = null } };

    public async Task<long> RunAsync()
    {
        while (true)
        {
            try
            {
                var (count, notes) = await Database.WriteAsync(AttemptAsync, cancellationToken).ConfigureAwait(false);
                notes.ForEach(note => request.Options.OnHint?.Invoke(note));
                return count;
            }
            catch (LockOrderException)
            {
                locksStoreFirst = true;
            }
            catch (NoRoomException full)
            {
                cramped.Add(full.Document);
            }
            catch (OvertakenException)
            {
                // The next attempt finds the nodes that come after those.
            }
        }
    }

    public async Task<IReadOnlyList<UpdateTarget>> PreviewAsync()
    {
        var change = await Change.ResolveAsync(wanted, store.Queries, request, cancellationToken).ConfigureAwait(false);
        var documents = await Targets.FindAsync(store.Queries, request, cancellationToken).ConfigureAwait(false);
        if (documents.Count == 0)
            return [];
        Check(change, documents);
        var values = documents
            .SelectMany(document => document.Nodes, (document, node) => (Key: (document.Name, node.Id), node.Value))
            .ToDictionary();

        var query = await store
            .Queries.StartAsync(
                Again(documents.ConvertAll(document => document.Id)) with
                {
                    Shape = Shape.Locations,
                    Columns = [],
                },
                cancellationToken
            )
            .ConfigureAwait(false);
        await using var closing = query.ConfigureAwait(false);
        List<UpdateTarget> targets = [];
        var cursor = ResultCursor.For(query);
        while (targets.Count < values.Count && await cursor.MoveNextAsync().ConfigureAwait(false))
        {
            if (values.TryGetValue((cursor.Document, cursor.Id), out var value))
                targets.Add(new(cursor.Document, cursor.Location ?? "", change.Action == UpdateAction.Set ? value : null));
        }
        return targets;
    }

    private static long Count(List<DocumentTargets> documents) => documents.Sum(document => (long)document.Nodes.Count);

    private void Check(Change change, List<DocumentTargets> documents)
    {
        if (documents.Count > 0 && !request.Options.Strict)
            Slips.RefuseBareWord(wanted, Names);
        documents.ForEach(document => ChangeRules.Check(change, document));
    }

    private QueryRequest Again(List<long> documents) => Unhinted with { DocumentIds = documents };

    private async Task<(long Count, List<string> Notes)> AttemptAsync(Transaction transaction)
    {
        var storeLock = await StoreLock.BeginAsync(Database, store.Schema, cancellationToken).ConfigureAwait(false);
        if (storeLock.Header.Format < FirstFormat)
            throw new StoreException(
                $"the store '{Database.Store}' cannot be updated: {StoreFormat.HowToGet(FirstFormat, Database.Store)}"
            );
        await (
            locksStoreFirst ? storeLock.TakeAsync(cancellationToken) : storeLock.TakeForWritingAsync(cancellationToken)
        ).ConfigureAwait(false);

        var change = await Change.ResolveAsync(wanted, store.Queries, request, cancellationToken).ConfigureAwait(false);
        var (documents, entries) = await FindAsync(storeLock).ConfigureAwait(false);
        if (documents.Count == 0)
            return (0, []);
        Check(change, documents);

        using var writer = Database.CreateWriter(storeLock.Header);
        UpdateWriter rows = new(Database, storeLock, writer, Names, cancellationToken);
        var notes = request.Options.Strict ? [] : Slips.Hints(change, documents, rows.Names);
        List<long> ids = documents.ConvertAll(document => document.Id);
        var before = await TableUpkeep
            .BeforeUpdateAsync(Database, storeLock.Header, ids, cancellationToken)
            .ConfigureAwait(false);
        var values = await ApplyAsync(change, documents, entries, rows, transaction).ConfigureAwait(false);
        await rows.SaveAsync().ConfigureAwait(false);

        DocumentChanges changes = new(ids, ids)
        {
            Revalued = values,
            Moved = rows.Moved,
            Before = before,
        };
        TableUpkeep upkeep = new(Database, storeLock, changes, rows.Local.Names, cancellationToken)
        {
            CommitsNext = transaction.IsOwn,
        };
        var warnings = await upkeep.RunAsync().ConfigureAwait(false);
        if (rows.Moved.Count > 0 && upkeep.WhyKeysDoNotLast is { } cause)
            notes.Add($"nodes have moved, and a generate-id() from before may now be another node's. To keep keys: {cause}");
        return (Count(documents), [.. notes, .. warnings.Select(warning => $"{warning.Document}: {warning.Message}")]);
    }

    /// <summary>The targets, in documents that no other writer can change until this transaction ends.</summary>
    private async Task<(List<DocumentTargets> Documents, Dictionary<long, StoredDocument> Entries)> FindAsync(StoreLock storeLock)
    {
        var documents = await Targets
            .FindAsync(store.Queries, attempts++ > 0 ? Unhinted : request, cancellationToken)
            .ConfigureAwait(false);
        if (documents.Count == 0)
            return ([], []);
        DocumentTable table = new(Database, store.Schema);
        var entries = await table
            .LockAsync(documents.ConvertAll(document => document.Name), storeLock, mustExist: false, cancellationToken)
            .ConfigureAwait(false);
        if (storeLock.Header.IsConcurrent)
        {
            // Another writer may have changed them before the locks were had. The store's own lock is out of order from here on.
            storeLock.MayNotWait = true;
            var wasCut = Count(documents) == request.Options.Limit;
            await table.TouchAsync(entries.Values, cancellationToken).ConfigureAwait(false);
            documents = await Targets
                .FindAsync(store.Queries, Again([.. entries.Values.Select(entry => entry.Id)]), cancellationToken)
                .ConfigureAwait(false);
            if (wasCut && Count(documents) < request.Options.Limit)
                throw new OvertakenException();
        }
        return (documents, entries.Values.ToDictionary(entry => entry.Id));
    }

    /// <summary>Returns, for the documents in which only values have changed, the ids of those rows.</summary>
    private async Task<ILookup<long, long>> ApplyAsync(
        Change change,
        List<DocumentTargets> documents,
        Dictionary<long, StoredDocument> entries,
        UpdateWriter rows,
        Transaction transaction
    )
    {
        bool IsValue(Target target) => change.Action == UpdateAction.Set && target.Holder is not null;
        var inPlace = documents.ToLookup(document =>
            document.Nodes.TrueForAll(IsValue) || (store.Schema.KeepsLabels && !cramped.Contains(document.Id))
        );
        StoredNodes nodes = new(rows);

        var changed = await new ValueWriter(rows, nodes)
            .WriteAsync(
                inPlace[true]
                    .SelectMany(
                        document => document.Nodes.Where(IsValue),
                        (document, target) => (document.Id, target.Holder ?? target)
                    )
            )
            .ConfigureAwait(false);
        foreach (var document in inPlace[true].Where(document => !document.Nodes.TrueForAll(IsValue)))
            await new DeweyEditor(
                rows,
                nodes,
                change,
                document with
                {
                    Nodes = document.Nodes.FindAll(target => !IsValue(target)),
                },
                entries[document.Id]
            )
                .RunAsync()
                .ConfigureAwait(false);
        await new Renumbering(rows, change)
            .RunAsync([.. inPlace[false].Select(document => (document, entries[document.Id]))], mayDropIndexes: transaction.IsOwn)
            .ConfigureAwait(false);
        return changed;
    }

    /// <summary>Another writer has taken some of the first nodes that a limit lets through.</summary>
    private sealed class OvertakenException() : Exception("the targets have changed");
}
