using XPathSql.Catalog;
using XPathSql.Querying;
using XPathSql.Sessions;

namespace XPathSql.Views;

/// <summary>Creates plain views, and drops views of either kind.</summary>
internal static class PlainViews
{
    public static async Task<SqlTranslation> CreateAsync(
        StoreSession store,
        string name,
        QueryRequest request,
        CancellationToken cancellationToken
    )
    {
        var database = store.Database;
        ViewCatalog.Validate(database, name, request.Columns);
        var header = await database
            .ReadAsync(() => StoreHeader.ReadAsync(database, store.Schema, cancellationToken), cancellationToken)
            .ConfigureAwait(false);

        // Another connection may have upgraded the store, and the view must not be written for the format that it had.
        if (header.Format != store.Queries.Planner.Target().Format)
            await store.Queries.Catalog.RefreshAsync(cancellationToken).ConfigureAwait(false);
        request = request with { ChecksPolicy = ViewCatalog.For(database, header).CanCheckPolicy };
        var query = await store
            .Queries.Planner.TranslateAsync(request, new() { InlineValues = true }, cancellationToken)
            .ConfigureAwait(false);
        var bound = await store
            .Queries.Planner.BindAsync(request with { Options = request.Options with { OnHint = null } }, cancellationToken)
            .ConfigureAwait(false);
        await ViewCatalog.ChangeAsync(database, ReplaceAsync, cancellationToken).ConfigureAwait(false);

        // Finding them takes a pass over the documents, which is made only for a caller who listens.
        if (request.Options.OnHint is { } tell)
            (await Misfits.FindAsync(store.Queries, name, request, cancellationToken).ConfigureAwait(false)).ForEach(each =>
                tell(Misfits.AsHint(each))
            );
        return query;

        async Task ReplaceAsync(ViewCatalog views)
        {
            if (
                (await MaterializedTables.FindAsync(database, header, cancellationToken).ConfigureAwait(false))?.Named(name)
                is not null
            )
                throw new StoreException($"'{name}' is a materialized table; drop it first to make it a plain view");
            await views.CreateAsync(name, query.Text, cancellationToken).ConfigureAwait(false);
            await NamespaceMisses.RecordAsync(database, header, name, bound, cancellationToken).ConfigureAwait(false);
            if (views.WarningAbout(query.Text) is { } warning)
                request.Options.OnHint?.Invoke(warning);
        }
    }

    public static async Task DropAsync(StoreSession store, string name, CancellationToken cancellationToken)
    {
        var database = store.Database;
        await TableRemoval.DropSurplusAsync(database, name, cancellationToken).ConfigureAwait(false);
        await database
            .WriteAsync(
                async _ =>
                {
                    var storeLock = await StoreLock.BeginAsync(database, store.Schema, cancellationToken).ConfigureAwait(false);
                    return await GivingWay
                        .OrFailAsync(database, storeLock, () => AttemptAsync(storeLock), cancellationToken)
                        .ConfigureAwait(false);
                },
                cancellationToken
            )
            .ConfigureAwait(false);

        async Task<bool> AttemptAsync(StoreLock storeLock)
        {
            if (await FindAsync().ConfigureAwait(false) is not null)
                await storeLock.TakeForTablesAsync(cancellationToken).ConfigureAwait(false);

            // A load may have added a table to the group before the lock was had.
            await (
                await FindAsync().ConfigureAwait(false) is var (tables, group)
                    ? TableRemoval.DropAsync(tables, [group])
                    : ViewCatalog.ChangeAsync(database, views => views.DropAsync(name, cancellationToken), cancellationToken)
            ).ConfigureAwait(false);
            return true;

            async Task<(MaterializedTables, TableGroup)?> FindAsync() =>
                await MaterializedTables.FindAsync(database, storeLock.Header, cancellationToken).ConfigureAwait(false) is { } all
                && all.Named(name) is { } named
                    ? (all, named)
                    : null;
        }
    }
}
