using XPathSql.Admin;
using XPathSql.Catalog;
using XPathSql.Databases;
using XPathSql.Indexes;
using XPathSql.Schemas;
using XPathSql.Views;

namespace XPathSql.Providers.Postgres;

/// <summary>New objects get the store's database schema and owner, whatever the current role and search path.</summary>
internal sealed class PostgresAdministration(StoreSql sql) : IAdministration
{
    public async Task BeginCreatingAsync(bool distributed)
    {
        if (distributed)
            await Distribution.RequireCitusAsync(sql).ConfigureAwait(false);
        await sql.LockCreationAsync().ConfigureAwait(false);
    }

    public async Task PrepareAsync(StoreHeader header)
    {
        // Even with IF NOT EXISTS, creating a schema takes a privilege that using one does not.
        const string hasSchema = "SELECT 1 FROM pg_catalog.pg_namespace WHERE nspname::text = $1";
        if (sql.Database.DatabaseSchema is { } home && !await sql.AnyAsync(hasSchema, home).ConfigureAwait(false))
            await sql.ExecuteVerbatimAsync(StoreDefinition.CreatingSchema(home)).ConfigureAwait(false);
    }

    /// <summary>Every call reads the store table first, so once that is locked, nobody holds the store's other tables.</summary>
    public Task LockStoreAsync() => sql.ExecuteAsync("LOCK TABLE {store}");

    public Task DistributeAsync() => Distribution.RunAsync(sql);

    /// <summary>
    /// Replication resets an upgraded subscriber's format number at the publisher's next load. The subscriber still has the new
    /// tables, and the column <c>old_keys</c> that came with them.
    /// </summary>
    public Task<bool> WasUpgradedAsync() =>
        sql.AnyAsync(
            "SELECT 1 FROM pg_catalog.pg_attribute WHERE attrelid = $1::regclass AND attname = 'old_keys'",
            sql.Identifier("view")
        );

    public async Task<List<string>> UpgradeAsync(StoreHeader header, List<DdlStatement> steps)
    {
        const string isPublished =
            "SELECT 1 FROM pg_catalog.pg_publication_tables JOIN pg_catalog.pg_class ON relname = tablename "
            + "WHERE oid = $1::regclass AND relnamespace::regnamespace::text = quote_ident(schemaname)";
        var tables = steps.Where(step => step.Creates == "TABLE").Select(step => step.Name).ToList();
        var home = await StoreHome.FindAsync(sql).ConfigureAwait(false);
        var mode = header.Distributed ? Distribution.Sequential : null;
        await sql.WithSettingAsync(
                "search_path",
                home.Schema,
                () => sql.WithSettingAsync(Distribution.ModifyMode, mode, AddAsync)
            )
            .ConfigureAwait(false);
        return await sql.AnyAsync(isPublished, sql.Identifier("node")).ConfigureAwait(false)
            ? tables.ConvertAll(table =>
                $"the store is published and has the new table {sql.NameOf(table)}; add it to each publication that "
                + $"lists its tables, and on each subscriber, once that is upgraded, run: {TableDdl.Resubscribing}"
            )
            : [];

        async Task AddAsync()
        {
            await sql.ExecuteAllAsync(steps.Select(step => step.Sql)).ConfigureAwait(false);
            foreach (var routine in steps.Where(step => step.IsRoutine))
                await sql.ExecuteVerbatimAsync($"ALTER {routine.Creates} {sql.Expand(routine.Signature)} OWNER TO {home.Owner}")
                    .ConfigureAwait(false);
            foreach (var table in tables)
            {
                await home.AdoptAsync(sql, table).ConfigureAwait(false);
                if (header.Distributed)
                    await Distribution.ShardAsync(sql, sql.Identifier(table), "doc").ConfigureAwait(false);
            }
            if (header.Format < PostgresViews.FormatWithSchemas)
                await PostgresViews.RecordSchemasAsync(sql).ConfigureAwait(false);
        }
    }

    public async Task CreateIndexAsync(OptionalIndex index)
    {
        var others = await index.PrepareAsync().ConfigureAwait(false);
        var home = await StoreHome.FindAsync(sql).ConfigureAwait(false);
        await sql.AllowIndexMemoryAsync().ConfigureAwait(false);
        await sql.WithSettingAsync("search_path", string.Join(", ", others.Prepend(home.Schema)), CreateAsync)
            .ConfigureAwait(false);

        async Task CreateAsync()
        {
            await index.CreateAsync().ConfigureAwait(false);
            foreach (var table in index.Tables)
            {
                await sql.ExecuteAsync($"ANALYZE {{{table}}}").ConfigureAwait(false);
                await home.AdoptAsync(sql, table).ConfigureAwait(false);
            }
        }
    }

    public Task LockForDropAsync(List<string> identifiers) => new PostgresTableLocks(sql).ClaimAsync(identifiers, retypes: false);

    public Task LockSharedAsync(List<string> identifiers) =>
        identifiers.Count == 0
            ? Task.CompletedTask
            : sql.ExecuteVerbatimAsync($"LOCK TABLE {string.Join(", ", identifiers)} IN ACCESS SHARE MODE");

    public Task<List<string>> CheckTableAsync(string table) => Task.FromResult<List<string>>([]);

    public async Task<(long Bytes, bool IsWholeFile)> MeasureAsync(StoreHeader header, List<string> tables)
    {
        var size = header.Distributed ? "citus_total_relation_size" : "pg_total_relation_size";
        var sum = $"SELECT sum({size}(name::regclass))::bigint FROM unnest(ARRAY[{SqlList.Parameters(tables.Count)}]) AS name";
        return (await sql.IntegerAsync(sum, [.. tables.Select(sql.Identifier)]).ConfigureAwait(false) ?? 0, false);
    }
}
