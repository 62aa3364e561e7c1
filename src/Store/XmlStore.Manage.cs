using XPathSql.Admin;
using XPathSql.Catalog;
using XPathSql.Databases;
using XPathSql.Sessions;
using XPathSql.Storage;
using XPathSql.Writing;

namespace XPathSql;

public partial class XmlStore
{
    /// <summary>The stored documents, in load order.</summary>
    public Task<IReadOnlyList<DocumentInfo>> ListDocumentsAsync(CancellationToken cancellationToken = default) =>
        InspectAsync<IReadOnlyList<DocumentInfo>>(
            "list",
            async (_, sql) => await new DocumentTable(sql).ListAsync().ConfigureAwait(false),
            cancellationToken
        );

    /// <summary>Whether a document of this name is stored.</summary>
    public Task<bool> ContainsAsync(string name, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(name);
        return InspectAsync(
            "contains",
            async (_, sql) => (await new DocumentTable(sql).FindAsync([name]).ConfigureAwait(false)).Count > 0,
            cancellationToken
        );
    }

    /// <summary>The distinct paths that have nodes, in tree order. Names that differ only in prefix count as one.</summary>
    public Task<IReadOnlyList<PathInfo>> ListPathsAsync(CancellationToken cancellationToken = default) =>
        InspectAsync(
            "paths",
            async (_, sql) =>
                await PathListing.ReadAsync(sql, await StoreHeader.ReadAsync(sql).ConfigureAwait(false)).ConfigureAwait(false),
            cancellationToken
        );

    /// <summary>The store's schema, format and sizes.</summary>
    public Task<StoreInfo> GetInfoAsync(CancellationToken cancellationToken = default) =>
        InspectAsync("info", (_, sql) => StoreMeasure.ReadAsync(sql), cancellationToken);

    /// <summary>
    /// Verifies labels, auxiliary and materialized tables, optional indexes, and the path summary. An empty result means that the
    /// store is sound.
    /// </summary>
    public Task<IReadOnlyList<StoreProblem>> CheckAsync(CancellationToken cancellationToken = default) =>
        sessions.RunAsync("check", null, (_, sql) => StoreCheck.RunAsync(sql), cancellationToken);

    /// <summary>Deletes a document.</summary>
    /// <exception cref="DocumentException">There is no document of this name.</exception>
    public Task RemoveAsync(string name, CancellationToken cancellationToken = default) =>
        RemoveAllAsync([name], cancellationToken);

    /// <summary>Deletes all of the documents or none.</summary>
    /// <exception cref="DocumentException">One of the names is not stored.</exception>
    public Task RemoveAllAsync(IEnumerable<string> names, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(names);
        var wanted = names.ToList();
        return sessions.RunAsync(
            "remove",
            (store, sql) => WriteTransaction.RemoveAsync(sql, store.Schema, wanted),
            cancellationToken
        );
    }

    /// <summary>Deletes the store's tables, functions, views and materialized tables, and nothing else.</summary>
    public Task DropAsync(CancellationToken cancellationToken = default) =>
        sessions.RunAsync(StoreCall.Drop, (_, sql) => StoreDefinition.DropAsync(sql), cancellationToken);

    /// <summary>
    /// Spreads the store over a Citus cluster, by document, unless it is distributed already. Readers and writers wait meanwhile.
    /// </summary>
    /// <exception cref="StoreException">The database does not have Citus.</exception>
    public Task DistributeAsync(CancellationToken cancellationToken = default) =>
        sessions.RunAsync(
            "distribute",
            async (store, sql) => store.Queries.Catalog.Opened = await StoreDefinition.DistributeAsync(sql).ConfigureAwait(false),
            cancellationToken
        );

    /// <summary>
    /// Upgrades the store to the newest format, if needed, in one transaction. Readers and writers wait briefly. Afterwards,
    /// versions of XPathSql that do not know the new format cannot open the store.
    /// </summary>
    public Task<StoreUpgrade> UpgradeAsync(CancellationToken cancellationToken = default) =>
        sessions.RunAsync("upgrade", null, (_, sql) => StoreUpgrader.RunAsync(sql), cancellationToken);

    /// <summary>
    /// Builds an optional index, in one transaction. Loads then keep it up to date, and queries use it where it is faster.
    /// Returns false if the store has the index already.
    /// </summary>
    /// <exception cref="StoreException">The store or the database cannot have this index.</exception>
    public Task<bool> AddIndexAsync(StoreIndex index, CancellationToken cancellationToken = default) =>
        ChangeIndexAsync(index, change => change.AddAsync(), cancellationToken);

    /// <summary>Drops an optional index. Returns false if the store lacks it.</summary>
    public Task<bool> DropIndexAsync(StoreIndex index, CancellationToken cancellationToken = default) =>
        ChangeIndexAsync(index, change => change.DropAsync(), cancellationToken);

    /// <inheritdoc cref="AddIndexAsync"/>
    public bool AddIndex(StoreIndex index) => Blocking.Wait(AddIndexAsync(index));

    /// <inheritdoc cref="DropIndexAsync"/>
    public bool DropIndex(StoreIndex index) => Blocking.Wait(DropIndexAsync(index));

    /// <inheritdoc cref="UpgradeAsync"/>
    public StoreUpgrade Upgrade() => Blocking.Wait(UpgradeAsync());

    /// <inheritdoc cref="ListDocumentsAsync"/>
    public IReadOnlyList<DocumentInfo> ListDocuments() => Blocking.Wait(ListDocumentsAsync());

    /// <inheritdoc cref="ContainsAsync"/>
    public bool Contains(string name) => Blocking.Wait(ContainsAsync(name));

    /// <inheritdoc cref="ListPathsAsync"/>
    public IReadOnlyList<PathInfo> ListPaths() => Blocking.Wait(ListPathsAsync());

    /// <inheritdoc cref="GetInfoAsync"/>
    public StoreInfo GetInfo() => Blocking.Wait(GetInfoAsync());

    /// <inheritdoc cref="CheckAsync"/>
    public IReadOnlyList<StoreProblem> Check() => Blocking.Wait(CheckAsync());

    /// <inheritdoc cref="RemoveAsync"/>
    public void Remove(string name) => Blocking.Wait(RemoveAsync(name));

    /// <inheritdoc cref="RemoveAllAsync"/>
    public void RemoveAll(IEnumerable<string> names) => Blocking.Wait(RemoveAllAsync(names));

    /// <inheritdoc cref="DropAsync"/>
    public void Drop() => Blocking.Wait(DropAsync());

    /// <inheritdoc cref="DistributeAsync"/>
    public void Distribute() => Blocking.Wait(DistributeAsync());

    private Task<bool> ChangeIndexAsync(
        StoreIndex index,
        Func<IndexChange, Task<bool>> run,
        CancellationToken cancellationToken
    ) =>
        IndexSet.Kinds.Contains(index)
            ? sessions.RunAsync("index", null, (store, sql) => run(new(sql, store.Schema, index)), cancellationToken)
            : throw new ArgumentOutOfRangeException(nameof(index));

    private Task<T> InspectAsync<T>(
        string operation,
        Func<StoreSession, StoreSql, Task<T>> read,
        CancellationToken cancellationToken
    ) => sessions.RunAsync(operation, null, (store, sql) => sql.ReadAsync(() => read(store, sql)), cancellationToken);
}
