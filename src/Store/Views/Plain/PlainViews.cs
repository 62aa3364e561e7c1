using XPathSql.Catalog;
using XPathSql.Databases;
using XPathSql.Querying;

namespace XPathSql.Views;

/// <summary>Creates plain views, and drops views of either kind.</summary>
internal static class PlainViews
{
    public static async Task<SqlTranslation> CreateAsync(StoreSql sql, QueryEngine engine, string name, QueryRequest request)
    {
        ViewCatalog.Validate(sql, name, request.Columns);
        var header = await sql.ReadAsync(() => StoreHeader.ReadAsync(sql, engine.Schema)).ConfigureAwait(false);

        // Another connection may have upgraded the store, and the view must not be written for the format that it had.
        if (header.Format != engine.Planner.Target().Format)
            await engine.Catalog.RefreshAsync(sql.Token).ConfigureAwait(false);
        request = request with { ChecksPolicy = ViewCatalog.For(sql, header).CanCheckPolicy };
        var bound = await engine.Planner.BindAsync(request, sql.Token).ConfigureAwait(false);
        var query = await engine.Planner.TranslateAsync(bound, new() { InlineValues = true }, sql.Token).ConfigureAwait(false);
        await ViewCatalog.ChangeAsync(sql, ReplaceAsync).ConfigureAwait(false);

        // Finding values that do not fit takes a pass over the documents, so it is done only if the caller wants hints.
        if (request.Options.OnHint is { } tell)
        {
            foreach (var mismatch in await TypeMismatches.FindAsync(engine, name, request, sql.Token).ConfigureAwait(false))
                tell(TypeMismatches.AsHint(mismatch));
        }

        return query;

        async Task ReplaceAsync(ViewCatalog views)
        {
            if ((await MaterializedTables.FindAsync(sql, header).ConfigureAwait(false))?.Named(name) is not null)
                throw new StoreException($"'{name}' is a materialized table; drop it first to make it a plain view");
            await views.CreateAsync(name, query.Text).ConfigureAwait(false);
            await NamespaceMisses.RecordAsync(sql, header, name, bound).ConfigureAwait(false);
            if (views.WarningAbout(query.Text) is { } warning)
                request.Options.OnHint?.Invoke(warning);
        }
    }

    public static async Task DropAsync(StoreSql sql, QueryEngine engine, string name)
    {
        await TableRemoval.DropSurplusAsync(sql, name).ConfigureAwait(false);
        await sql.WriteAsync(async _ =>
            {
                var storeLock = await StoreLock.BeginAsync(sql, engine.Schema).ConfigureAwait(false);
                return await LockRetry.OrFailAsync(sql, storeLock, () => AttemptAsync(storeLock)).ConfigureAwait(false);
            })
            .ConfigureAwait(false);

        async Task<bool> AttemptAsync(StoreLock storeLock)
        {
            if (await FindAsync().ConfigureAwait(false) is not null)
                await storeLock.TakeForTablesAsync().ConfigureAwait(false);

            // Read the group again, since a load may have added a table to it before the lock was taken.
            await (
                await FindAsync().ConfigureAwait(false) is var (tables, group)
                    ? TableRemoval.DropAsync(tables, [group])
                    : ViewCatalog.ChangeAsync(sql, views => views.DropAsync(name))
            ).ConfigureAwait(false);
            return true;

            async Task<(MaterializedTables, TableGroup)?> FindAsync() =>
                await MaterializedTables.FindAsync(sql, storeLock.Header).ConfigureAwait(false) is { } all
                && all.Named(name) is { } named
                    ? (all, named)
                    : null;
        }
    }
}
