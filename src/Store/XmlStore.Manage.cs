using XPathSql.Catalog;
using XPathSql.Checking;
using XPathSql.Databases;
using XPathSql.Tables;

namespace XPathSql;

public sealed partial class XmlStore
{
    /// <summary>The stored documents, in load order.</summary>
    public async Task<IReadOnlyList<DocumentInfo>> ListDocumentsAsync(CancellationToken cancellationToken = default) =>
        await Database
            .ReadAsync(() => new DocumentTable(Database, Schema).ListAsync(cancellationToken), cancellationToken)
            .ConfigureAwait(false);

    /// <summary>
    /// The distinct paths that have nodes, each followed by those below it. Names that differ only in prefix count as one.
    /// </summary>
    public Task<IReadOnlyList<PathInfo>> ListPathsAsync(CancellationToken cancellationToken = default) =>
        Database.ReadAsync(() => PathListing.ReadAsync(Database, cancellationToken), cancellationToken);

    /// <summary>The store's schema, format and sizes.</summary>
    public Task<StoreInfo> GetInfoAsync(CancellationToken cancellationToken = default) =>
        Database.ReadAsync(() => StoreMeasure.ReadAsync(Database, cancellationToken), cancellationToken);

    /// <summary>
    /// Verifies labels, auxiliary and materialized tables, and the path summary. An empty result means that the store is sound.
    /// </summary>
    public Task<IReadOnlyList<StoreProblem>> CheckAsync(CancellationToken cancellationToken = default) =>
        Database.ReadAsync(() => StoreCheck.RunAsync(Database, cancellationToken), cancellationToken, Access.Survey);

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
        return Database.WriteAsync(
            async () =>
            {
                var storeLock = await StoreLock.BeginAsync(Database, Schema, cancellationToken).ConfigureAwait(false);
                await storeLock.TakeAsync(cancellationToken).ConfigureAwait(false);
                var documents = new DocumentTable(Database, Schema);
                var found = await documents.FindAsync(wanted, cancellationToken).ConfigureAwait(false);
                if (wanted.Find(name => !found.ContainsKey(name)) is { } missing)
                    throw DocumentException.NotFound(missing);

                var counts = new PathCounts();
                await documents.RemoveAsync(found.Values, counts, cancellationToken).ConfigureAwait(false);
                if (await counts.SaveAsync(Database, storeLock.Header.Format, cancellationToken).ConfigureAwait(false))
                    await StoreLock.RaiseGenerationAsync(Database, cancellationToken).ConfigureAwait(false);
                await TableUpkeep
                    .RunAsync(Database, storeLock.Header, [], [.. found.Values.Select(each => each.Id)], cancellationToken)
                    .ConfigureAwait(false);
            },
            cancellationToken
        );
    }

    /// <summary>Deletes the store's tables, functions, views and materialized tables, and nothing else.</summary>
    public Task DropAsync(CancellationToken cancellationToken = default) =>
        StoreDefinition.DropAsync(Database, cancellationToken);

    /// <summary>
    /// Spreads the store over a Citus cluster, by document, unless it is distributed already. Readers and writers wait meanwhile.
    /// </summary>
    /// <exception cref="StoreException">The database does not have Citus.</exception>
    public async Task DistributeAsync(CancellationToken cancellationToken = default)
    {
        await Database
            .WriteAsync(
                async () =>
                {
                    await Distribution.RequireCitusAsync(Database, cancellationToken).ConfigureAwait(false);
                    var header = await StoreDefinition.LockAsync(Database, cancellationToken).ConfigureAwait(false);
                    if (!header.Distributed)
                        await Distribution
                            .ApplyAsync((PostgresDatabase)Database, header, cancellationToken)
                            .ConfigureAwait(false);
                },
                cancellationToken
            )
            .ConfigureAwait(false);
        Queries.Catalog.Opened = Queries.Catalog.Opened with { Distributed = true };
    }

    /// <summary>
    /// Brings the store to the newest format, in one transaction, unless it has that already. Readers and writers wait for the
    /// moment that this takes. Versions of XPathSql that do not know the new format can no longer open the store.
    /// </summary>
    public Task<StoreUpgrade> UpgradeAsync(CancellationToken cancellationToken = default) =>
        StoreFormat.UpgradeAsync(Database, cancellationToken);

    /// <inheritdoc cref="UpgradeAsync"/>
    public StoreUpgrade Upgrade() => Blocking.Wait(UpgradeAsync());

    /// <inheritdoc cref="ListDocumentsAsync"/>
    public IReadOnlyList<DocumentInfo> ListDocuments() => Blocking.Wait(ListDocumentsAsync());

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
}
