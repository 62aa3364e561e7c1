using System.Diagnostics;
using XPathSql.Catalog;
using XPathSql.Databases;
using XPathSql.Schemas;
using XPathSql.Schemas.Reading;
using XPathSql.Schemas.Rows;

namespace XPathSql.Storage;

internal interface IStorageServices
{
    DocumentWriter CreateDocumentWriter(StoreSql sql, StoreLock storeLock);

    RowWriter CreateRowWriter(StoreSql sql, StoreHeader header);
}

/// <summary>Locks, replaces and deletes documents. The cost depends on their size, and not on the store's.</summary>
internal abstract class DocumentWriter(StoreSql sql, StoreLock storeLock) : DocumentTable(sql)
{
    protected StoreHeader Header => storeLock.Header;

    /// <summary>Finds and locks documents. By default the store's lock is held, and so no more locks are needed.</summary>
    public virtual Task<Dictionary<string, StoredDocument>> FindAndLockAsync(IEnumerable<string> names) => FindAsync(names);

    /// <summary>Finds documents by name, and locks them against other writers until this transaction ends.</summary>
    public async Task<Dictionary<string, StoredDocument>> LockAsync(List<string> names, bool mustExist)
    {
        Dictionary<string, StoredDocument> found = [];

        // If this waited for a writer that replaced a document, the old row is gone. Only a new statement sees the new row.
        for (var missing = names; missing.Count > 0;)
        {
            var seen = await FindAsync(missing).ConfigureAwait(false);
            if (mustExist && missing.Find(name => !seen.ContainsKey(name)) is { } absent)
                throw DocumentException.NotFound(absent);
            var held = Header.IsConcurrent ? await FindAndLockAsync(missing).ConfigureAwait(false) : seen;
            foreach (var (name, document) in held)
                found[name] = document;
            if (held.Count == 0 && (await FindAsync(missing).ConfigureAwait(false)).Values.Intersect(seen.Values).Any())
                throw BlockedByPolicy();
            missing = missing.FindAll(name => seen.ContainsKey(name) && !found.ContainsKey(name));
        }
        return found;
    }

    /// <summary>Makes a transaction with an older snapshot fail if it changes these documents too.</summary>
    public async Task TouchAsync(IEnumerable<StoredDocument> documents)
    {
        foreach (var chunk in documents.Chunk(SqlList.Longest))
            await ChangeAsync($"UPDATE {{document}} SET nodes = nodes WHERE id IN ({Ids(chunk)})", chunk.Length)
                .ConfigureAwait(false);
    }

    /// <summary>Enters documents in a concurrent store, and returns the ids of those whose names were free.</summary>
    /// <param name="rows">Each document's values, as in <see cref="DocumentTable.Layout"/>.</param>
    /// <param name="locksExisting">Whether to lock the stored documents that have the same names.</param>
    public virtual Task<HashSet<long>> ClaimAsync(IEnumerable<object?[]> rows, bool locksExisting) =>
        throw new UnreachableException();

    /// <summary>Deletes whole documents, and takes their nodes off the path counts. They or the store must be locked.</summary>
    public async Task RemoveAsync(IEnumerable<StoredDocument> documents, PathCounts counts)
    {
        foreach (var chunk in documents.Chunk(SqlList.Longest))
        {
            await EmptyAsync(chunk, counts).ConfigureAwait(false);
            var listed = chunk.Count(document => document.Name is not null);
            await ChangeAsync($"DELETE FROM {{document}} WHERE id IN ({Ids(chunk)})", listed).ConfigureAwait(false);
        }
    }

    /// <summary>
    /// Deletes the nodes of replaced documents, and reuses each one's row in the document table. So the user's columns in that
    /// row survive, and so do rows that refer to the document by name.
    /// </summary>
    /// <param name="pairs">Each stored document, and the values of the new one as in <see cref="DocumentTable.Layout"/>.</param>
    /// <param name="counts">Takes the changes to the path counts.</param>
    public async Task ReplaceAsync(IEnumerable<(StoredDocument Old, object?[] New)> pairs, PathCounts counts)
    {
        var changed = Layout.Columns.Index().Where(column => column.Item.Name != "name").ToList();
        var values = changed.Select((column, index) => (column.Item.Name, $"v.column{index + 2}")).ToDictionary();
        foreach (var chunk in pairs.Chunk(SqlList.Longest))
        {
            StoredDocument[] old = [.. chunk.Select(pair => pair.Old)];
            await EmptyAsync(old, counts).ConfigureAwait(false);
            var rows = chunk.Select(pair =>
                changed.Select(column => pair.New[column.Index] ?? "CAST(NULL AS integer)").Prepend(pair.Old.Id)
            );
            var source = $"(VALUES {string.Join(", ", rows.Select(row => $"({string.Join(", ", row)})"))}) AS v";
            await UpdateReplacedAsync(old, source, values).ConfigureAwait(false);
        }
    }

    /// <summary>Writes the new extent of a document whose nodes have been written again.</summary>
    public Task ResizeAsync(StoredDocument document) =>
        Sql.ExecuteAsync(
            $"UPDATE {{document}} SET root = {document.Root}, last = {document.Last}, "
                + $"height = {document.Height}, nodes = {document.Nodes} WHERE id = {document.Id}"
        );

    /// <summary>Deletes the nodes of a few documents, and takes them off the path counts. The documents stay listed.</summary>
    public async Task EmptyAsync(StoredDocument[] documents, PathCounts counts)
    {
        foreach (var some in documents.GroupBy(document => document.Nodes >= EncodedDocument.CensusNodes))
        {
            var query = some.Key
                ? $"SELECT path, nodes FROM {{census}} WHERE doc IN ({Ids(some)})"
                : Header.Storage.CountByPath(some);
            var rows = await Sql.QueryAsync(query, row => row.IsNull(0) ? default : new PathTally(row.Int(0), -row.Long(1)))
                .ConfigureAwait(false);
            rows.ForEach(counts.Add);
        }
        await DeleteRowsAsync(documents).ConfigureAwait(false);
    }

    public Task DeleteRowsAsync(StoredDocument[] documents) =>
        Sql.ExecuteAllAsync(OwnedTables(Header.Schema).Select(table => Header.Storage.Delete(table, documents)));

    protected static string Ids(IEnumerable<StoredDocument> documents) =>
        SqlList.Integers(documents.Select(document => document.Id));

    private static StoreException BlockedByPolicy() =>
        new("a row-level policy or a trigger keeps this role from changing or deleting the document");

    /// <summary>Updates the rows of replaced documents with the new documents' values.</summary>
    /// <param name="old">The documents.</param>
    /// <param name="source">A table <c>v</c> with a row for each. Its first column is the old id.</param>
    /// <param name="values">For each column that changes, SQL over <c>v</c> for the new value.</param>
    protected virtual Task UpdateReplacedAsync(StoredDocument[] old, string source, Dictionary<string, string> values) =>
        ChangeIdsAsync(
            $"UPDATE {Sql.Identifier("document")} AS d "
                + $"SET {string.Join(", ", values.Select(each => $"{each.Key} = {each.Value}"))} "
                + $"FROM {source} WHERE d.id = v.column1 AND d.id IN ({Ids(old)})",
            old.Length
        );

    /// <summary>Runs the verbatim statement that gives replaced documents their new ids.</summary>
    protected async Task ChangeIdsAsync(string text, int rows)
    {
        try
        {
            if (await Sql.ExecuteVerbatimAsync(text).ConfigureAwait(false) < rows)
                throw BlockedByPolicy();
        }
        catch (StoreException error) when (Sql.Database.Is(error, Failure.ForeignKey))
        {
            throw new StoreException(
                "a document that is replaced gets a new id, to which a foreign key refers; give that key ON UPDATE CASCADE",
                error.InnerException
            )
            {
                Code = ErrorCode.Conflict,
            };
        }
    }

    private async Task ChangeAsync(string template, int rows)
    {
        if (await Sql.ExecuteAsync(template).ConfigureAwait(false) < rows)
            throw BlockedByPolicy();
    }
}
