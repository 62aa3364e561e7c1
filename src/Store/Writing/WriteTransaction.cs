using XPathSql.Catalog;
using XPathSql.Databases;
using XPathSql.Schemas;
using XPathSql.Schemas.Reading;
using XPathSql.Schemas.Rows;
using XPathSql.Storage;
using XPathSql.Views;

namespace XPathSql.Writing;

/// <summary>
/// The transaction in which documents are loaded, updated or removed. It holds the lock, writes rows, counts paths and records
/// which documents have changed. <see cref="FinishAsync"/> then updates everything that depends on the documents.
/// </summary>
internal sealed class WriteTransaction
{
    private readonly Transaction transaction;
    private readonly List<long> added = [];
    private readonly List<long> removed = [];

    /// <summary>For each added document that takes the place of one from before this transaction, that one's id.</summary>
    private readonly Dictionary<long, long> replaced = [];
    private List<RowNodes> rowsBefore = [];

    private WriteTransaction(StoreSql sql, Transaction transaction, StoreLock storeLock, RowWriter rows)
    {
        (Sql, this.transaction, Lock, Rows) = (sql, transaction, storeLock, rows);
        Documents = sql.Services<IStorageServices>().CreateDocumentWriter(sql, storeLock);
        Catalog = new(sql, storeLock);
    }

    public StoreSql Sql { get; }

    public StoreLock Lock { get; }

    public StoreHeader Header => Lock.Header;

    /// <summary>False if it is a savepoint in the caller's transaction.</summary>
    public bool IsOwn => transaction.IsOwn;

    public RowWriter Rows { get; }

    public DocumentWriter Documents { get; }

    public CatalogWriter Catalog { get; }

    /// <summary>Numbers the names and paths of new rows, until <see cref="WriteAsync"/> maps them to the store's.</summary>
    public LocalCatalog Local { get; } = new();

    public DocumentChanges Changes => new(added, removed) { Replaced = replaced };

    /// <summary>The ids of the documents that have been added or updated, in rising order.</summary>
    public IReadOnlyList<long> Added => added;

    public bool DroppedIndexes { get; private set; }

    /// <summary>Commits if the work returns, and otherwise rolls back.</summary>
    public static Task<T> RunAsync<T>(StoreSql sql, Schema schema, Func<WriteTransaction, Task<T>> work) =>
        sql.WriteAsync(async transaction =>
        {
            var storeLock = await StoreLock.BeginAsync(sql, schema).ConfigureAwait(false);
            using var rows = sql.Services<IStorageServices>().CreateRowWriter(sql, storeLock.Header);
            return await work(new(sql, transaction, storeLock, rows)).ConfigureAwait(false);
        });

    /// <summary>Deletes documents by name, all of them or none.</summary>
    public static Task RemoveAsync(StoreSql sql, Schema schema, List<string> names) =>
        RunAsync(
            sql,
            schema,
            async write =>
            {
                await write.Lock.TakeForWritingAsync().ConfigureAwait(false);
                var found = await write.Documents.LockAsync(names, mustExist: true).ConfigureAwait(false);
                await write.RemoveAsync(found.Values).ConfigureAwait(false);
                return await write.FinishAsync(write.Changes).ConfigureAwait(false);
            }
        );

    /// <summary>Writes a batch of a document's rows. After the last batch, it also counts the document's paths.</summary>
    /// <param name="part">Rows that have the <see cref="Local"/> numbers.</param>
    /// <param name="document">The document's id.</param>
    /// <param name="offset">What to add to the nodes' ids.</param>
    public async ValueTask WriteAsync(ParsedPart part, long document, long offset)
    {
        if (part.Names.Length + part.Paths.Length > 0)
            await Catalog.MapAsync(part.Names, part.Paths).ConfigureAwait(false);
        Catalog.Resolve(part.Rows, document, offset);
        await Rows.WriteAsync(part.Rows).ConfigureAwait(false);
        foreach (var tally in part.End?.Tallies ?? [])
            Catalog.Counts.Add(tally with { Path = Catalog.StoredPath(tally.Path) });
    }

    /// <summary>Notes a document that has been entered in the document table, perhaps in the place of another.</summary>
    public void NoteAdded(long document, long? predecessor)
    {
        added.Add(document);
        if (predecessor is not { } old)
            return;
        removed.Add(old);
        replaced[document] = replaced.Remove(old, out var original) ? original : old;
    }

    /// <summary>Call it before locked documents are changed under their own ids.</summary>
    public async Task BeginUpdateAsync(List<long> documents)
    {
        rowsBefore = await Upkeep.BeforeUpdateAsync(Sql, Header, documents).ConfigureAwait(false);
        added.AddRange(documents);
        removed.AddRange(documents);
    }

    /// <summary>Deletes locked documents that nothing replaces.</summary>
    public async Task RemoveAsync(IReadOnlyCollection<StoredDocument> documents)
    {
        await BeforeRemovalAsync(documents).ConfigureAwait(false);
        await Documents.RemoveAsync(documents, Catalog.Counts).ConfigureAwait(false);
        removed.AddRange(documents.Select(document => document.Id));
    }

    /// <summary>Call it before replacing documents. It skips this transaction's own, which have no table rows yet.</summary>
    public Task BeforeRemovalAsync(IEnumerable<StoredDocument> documents) =>
        Upkeep.BeforeRemovalAsync(
            Sql,
            Header,
            [.. documents.Select(document => document.Id).Where(id => added.BinarySearch(id) < 0)]
        );

    /// <summary>Call it when a savepoint has undone all the changes to the document table.</summary>
    public void ForgetChanges()
    {
        added.Clear();
        removed.Clear();
        replaced.Clear();
    }

    /// <inheritdoc cref="RowWriter.TryDropIndexesAsync"/>
    public async Task TryDropIndexesAsync(Func<Task<bool>> isEmpty)
    {
        await Lock.TakeAsync().ConfigureAwait(false);
        DroppedIndexes = await Rows.TryDropIndexesAsync(isEmpty).ConfigureAwait(false);
    }

    /// <summary>Saves the catalogue, builds any dropped indexes, and runs the upkeep, which it returns. Call it last.</summary>
    /// <param name="changes"><see cref="Changes"/>, with any details that the caller knows.</param>
    /// <param name="findsRefused">See <see cref="Upkeep.FindsRefused"/>.</param>
    public async Task<Upkeep> FinishAsync(DocumentChanges changes, bool findsRefused = false)
    {
        await Catalog.SaveAsync(Rows, [.. added.Except(removed)]).ConfigureAwait(false);
        if (DroppedIndexes)
            await Rows.RebuildIndexesAsync().ConfigureAwait(false);
        Upkeep upkeep = new(Sql, Lock, changes, Local.Names)
        {
            CommitsNext = IsOwn,
            FindsRefused = findsRefused,
            RowsBefore = rowsBefore,
        };
        await upkeep.RunAsync().ConfigureAwait(false);
        return upkeep;
    }

    /// <summary>Ends the transaction with nothing written.</summary>
    public Task RollbackAsync()
    {
        DroppedIndexes = false;
        return transaction.RollbackAsync();
    }
}
