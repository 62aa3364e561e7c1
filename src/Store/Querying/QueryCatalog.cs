using XPathSql.Catalog;
using XPathSql.Databases;
using XPathSql.Indexes;
using XPathSql.Schemas;
using XPathSql.Translator.Backend;
using XPathSql.Translator.Paths;
using XPathSql.Translator.Printing;
using XPathSql.Translator.Sql;
using XPathSql.Translator.Statements;

namespace XPathSql.Querying;

/// <summary>Reads what planning needs to know of the store.</summary>
internal sealed class QueryCatalog(Database database, StoreHeader opened, PlanCache? plans)
{
    public PlanCache? Current { get; private set; } = plans ?? PlanCache.Find(database, opened);

    /// <summary>The last header seen. A store never goes back to an earlier format, so SQL for this one stays valid.</summary>
    public StoreHeader Opened { get; set; } = opened;

    /// <summary>
    /// The current plans came from another connection, and this connection has not seen their generation yet. It may not be able
    /// to: the generation may be uncommitted, or this connection may be to a standby that lags.
    /// </summary>
    public bool IsBorrowed { get; private set; } = plans is not null;

    /// <summary>The current plans, if other connections may use them.</summary>
    public PlanCache? Shareable => Current is { IsShareable: true } ? Current : null;

    public async Task<bool> IsCurrentAsync(CancellationToken cancellationToken) =>
        await ReadAsync(sql => sql.IntegerAsync("SELECT generation FROM {store}"), cancellationToken).ConfigureAwait(false)
        == Current?.Catalog.Generation;

    /// <summary>The ids of the paths that are still in the catalogue, but have lost all their nodes.</summary>
    public Task<List<int>> EmptiedPathsAsync(CancellationToken cancellationToken) =>
        Current?.Header is { IsConcurrent: true } header
            ? ReadAsync(
                sql => sql.QueryAsync($"SELECT id FROM {PathTable.From(header)} AS p WHERE nodes = 0", row => row.Int(0)),
                cancellationToken
            )
            : Task.FromResult<List<int>>([]);

    public Task<PlanCache> RefreshAsync(CancellationToken cancellationToken) =>
        ReadAsync(
            async sql =>
            {
                var header = await StoreHeader.ReadAsync(sql, Opened.Schema).ConfigureAwait(false);
                IsBorrowed = false;
                if (Current?.Catalog.Generation == header.Generation)
                    return Current;
                if (PlanCache.Find(database, header) is { } shared)
                    return Current = shared;
                var snapshot = await ReadSnapshotAsync(sql, header).ConfigureAwait(false);
                Current = new(snapshot, header, Current ?? PlanCache.FindLatest(database, header));

                // The paths must be of this generation. Newer ones would be wrong for a connection whose snapshot is still at
                // this one.
                if (
                    (database.HasSnapshot && !header.Distributed) || await IsCurrentAsync(cancellationToken).ConfigureAwait(false)
                )
                    Current.Share(database);
                return Current;
            },
            cancellationToken
        );

    public Task<List<long>> DocumentIdsAsync(
        PlanTarget target,
        DocumentSelection selection,
        CancellationToken cancellationToken
    ) => ReadAsync(CatalogStatements.DocumentIds(target, selection), row => row.Long(0), cancellationToken);

    public async Task<bool> HasDocumentAsync(
        PlanTarget target,
        DocumentSelection selection,
        CancellationToken cancellationToken
    ) =>
        await ReadAsync(CatalogStatements.DocumentIds(target, selection, limit: 1), row => true, cancellationToken)
            .ConfigureAwait(false)
            is [_];

    /// <summary>The namespaces that the selected documents give each prefix, <c>_</c> being the default.</summary>
    public async Task<ILookup<string, string>> DeclarationsAsync(
        PlanTarget target,
        DocumentSelection selection,
        bool onRoots,
        CancellationToken cancellationToken
    )
    {
        var declared = await ReadAsync(
                CatalogStatements.Declarations(target, selection, onRoots),
                row => (Prefix: row.GetString(0), Uri: row.GetString(1)),
                cancellationToken
            )
            .ConfigureAwait(false);
        return declared
            .Where(each => each.Uri.Length > 0)
            .Distinct()
            .ToLookup(each => each.Prefix.Length == 0 ? "_" : each.Prefix, each => each.Uri);
    }

    /// <summary>Adds a sample of each path's values to the target's catalogue.</summary>
    public async Task SampleAsync(PlanTarget target, IEnumerable<SummaryPath> paths, CancellationToken cancellationToken)
    {
        const int PathsPerStatement = 40;
        foreach (var some in paths.Chunk(PathsPerStatement))
        {
            var rows = await ReadAsync(
                    CatalogStatements.Samples(target, some),
                    row => (Path: row.Int(0), Value: row.TextOrNull(1)),
                    cancellationToken
                )
                .ConfigureAwait(false);
            var values = rows.ToLookup(row => row.Path, row => row.Value);
            foreach (var path in some)
                target.Catalog?.Samples.TryAdd(path.Id, new([.. values[path.Id]], path.Nodes));
        }
    }

    public async Task SampleTextAsync(CatalogSnapshot snapshot, CancellationToken cancellationToken) =>
        snapshot.TextSample = await ReadAsync(sql => TextIndex.For(sql, Opened).SampleAsync(), cancellationToken)
            .ConfigureAwait(false);

    private Task<List<T>> ReadAsync<T>(SqlQuery query, Func<RowReader, T> read, CancellationToken cancellationToken)
    {
        var printed = SqlPrinter.Print(query, database.Provider.Dialect, CompiledPlan.ParameterPrefix);
        return ReadAsync(
            sql => sql.QueryAsync(new Statement(printed.Text, printed.Parameters.ToDictionary()), read),
            cancellationToken
        );
    }

    /// <summary>
    /// The generation, the paths and the names are read in that order, which is safe at any isolation level. If the paths are
    /// newer than the generation, the statement's guard fails. Names are never deleted, so they cover all the paths read before
    /// them.
    /// </summary>
    private static async Task<CatalogSnapshot> ReadSnapshotAsync(StoreSql sql, StoreHeader header)
    {
        var paths = await PathTable.ReadAsync(sql, header, noParent: 0).ConfigureAwait(false);
        var names = await PathTable.ReadNamesAsync(sql).ConfigureAwait(false);

        // A concurrent writer can add nodes to an emptied path without changing the generation, so plans must include that path.
        var least = header.IsConcurrent ? 1 : 0;
        return new(header.Generation, names, paths.ConvertAll(path => path.Nodes < least ? path with { Nodes = least } : path))
        {
            Sequences = header.Indexes.Has(StoreIndex.Sequences)
                ? await new SequenceIndex(sql, header).ReadOrderAsync().ConfigureAwait(false)
                : null,
        };
    }

    private Task<T> ReadAsync<T>(Func<StoreSql, Task<T>> read, CancellationToken cancellationToken)
    {
        var sql = database.With(cancellationToken);
        return sql.ReadAsync(() => read(sql));
    }
}
