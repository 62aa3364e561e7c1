using System.Text;
using XPathSql.Catalog;
using XPathSql.Databases;
using XPathSql.Indexes;
using XPathSql.Schemas;
using XPathSql.Translator.Sql;
using XPathSql.Views;

namespace XPathSql.Admin;

/// <summary>Creates and drops a store's objects.</summary>
internal static class StoreDefinition
{
    /// <summary>With the longest suffix, this stays within PostgreSQL's 63 bytes for an identifier.</summary>
    public const int LongestName = 40;

    public static void Validate(XmlStoreOptions options)
    {
        if (!StoredText.IsValid(options.Name) || Encoding.UTF8.GetByteCount(options.Name) > LongestName)
            throw new ArgumentException($"a store's name must be 1 to {LongestName} bytes of UTF-8 text, without NUL");
        if (options.DatabaseSchema is { } home && !(StoredText.IsValid(home) && SqlNames.Fits(home)))
            throw new ArgumentException(
                $"a database schema's name must be 1 to {SqlNames.Longest} bytes of UTF-8 text, without NUL"
            );
        if (
            options.QueryDefaults
            is not (null or { Limit: null, Offset: 0, OrderBy: null or [], Documents: null, DocumentPattern: null })
        )
            throw new ArgumentException(
                "the defaults for queries cannot have a limit, an offset, an order or a choice of documents"
            );
        if (options.MaxPreparedStatements < 0)
            throw new ArgumentException("the number of prepared statements cannot be negative");
        if (options.Schema is { } name && SchemaRegistry.Find(name) is null)
            throw new ArgumentException(
                $"there is no schema named '{name}'; choose from "
                    + string.Join(", ", SchemaRegistry.All.Select(schema => schema.Name))
            );
    }

    /// <summary>Refuses options that contradict the store.</summary>
    public static void Verify(StoreHeader header, XmlStoreOptions options)
    {
        if (options.Schema is { } name && name != header.Schema.Name)
            throw new StoreException($"the store '{options.Name}' has the schema '{header.Schema.Name}', not '{name}'");
        if (options.Distributed && !header.Distributed)
            throw new StoreException($"the store '{options.Name}' exists and is not distributed; distribute it first");
        ValidateProxyLevel(header.Schema, options);
    }

    /// <summary>Creates the store, unless another connection does so first.</summary>
    public static Task<StoreHeader> CreateAsync(StoreSql sql, XmlStoreOptions options)
    {
        var header = NewHeader(sql.Provider, options);
        return sql.WriteAsync(async _ =>
        {
            await sql.Admin().BeginCreatingAsync(options.Distributed).ConfigureAwait(false);

            if (await StoreHeader.FindAsync(sql).ConfigureAwait(false) is { } existing)
                return existing;

            await CreateObjectsAsync(sql, header).ConfigureAwait(false);
            return header;
        });
    }

    public static async Task DropAsync(StoreSql sql)
    {
        await TableRemoval.DropSurplusAsync(sql, null).ConfigureAwait(false);
        await sql.WriteAsync(_ => LockRetry.OrFailAsync(sql, null, AttemptAsync)).ConfigureAwait(false);

        async Task<bool> AttemptAsync()
        {
            var header = await LockAsync(sql).ConfigureAwait(false);
            await ViewCatalog.For(sql, header).DropAllAsync().ConfigureAwait(false);
            if (await MaterializedTables.FindAsync(sql, header).ConfigureAwait(false) is { } tables)
                await TableRemoval.DropAsync(tables, tables.Groups).ConfigureAwait(false);
            foreach (var index in OptionalIndex.In(sql, header))
                await index.DropAsync().ConfigureAwait(false);
            await sql.ExecuteAllAsync(Dropping(header)).ConfigureAwait(false);
            return true;
        }
    }

    /// <summary>Distributes an existing store, unless it is distributed already. Returns its new header.</summary>
    public static Task<StoreHeader> DistributeAsync(StoreSql sql) =>
        sql.WriteAsync(async _ =>
        {
            await sql.Admin().DistributeAsync().ConfigureAwait(false);
            return await StoreHeader.ReadAsync(sql).ConfigureAwait(false);
        });

    /// <summary>Locks the store exclusively, and reads its header.</summary>
    public static async Task<StoreHeader> LockAsync(StoreSql sql)
    {
        await sql.Admin().LockStoreAsync().ConfigureAwait(false);
        return await StoreHeader.ReadAsync(sql).ConfigureAwait(false);
    }

    /// <summary>The header that a new store would have.</summary>
    public static StoreHeader NewHeader(Provider provider, XmlStoreOptions options)
    {
        var schema = SchemaRegistry.Find(options.Schema ?? "") ?? SchemaRegistry.Default;
        ValidateProxyLevel(schema, options);
        return StoreHeader.Of(
            provider,
            StoreFormat.Newest,
            schema,
            options.ProxyLevel ?? schema.DefaultProxyLevel,
            options.Distributed
        );
    }

    public static string CreatingSchema(string name) => $"CREATE SCHEMA IF NOT EXISTS {SqlText.Quoted(name)}";

    /// <summary>
    /// The templates that make an empty store. The database picks a random first generation. So two stores never share a cached
    /// plan, even if one script made both.
    /// </summary>
    public static IEnumerable<string> Creating(Provider provider, StoreHeader header) =>
        [
            .. header
                .Schema.Definition(provider.Dialect)
                .Where(statement => !statement.IsUpgradeOnly)
                .Select(statement => statement.Sql),
            "INSERT INTO {store} (format, schema, proxy_level, distributed, generation) VALUES "
                + $"({header.Format}, '{header.Schema.Name}', {(object?)header.ProxyLevel ?? "NULL"}, false, "
                + $"{provider.RandomInteger})",
            "INSERT INTO {name} VALUES (0, 9, '', '', '')",
            "INSERT INTO {path} VALUES (0, NULL, 0, 0, true, false, true, false)",
        ];

    /// <summary>The templates that remove a store's tables and functions.</summary>
    public static IEnumerable<string> Dropping(StoreHeader header) =>
        header
            .Schema.Definition(header.Storage.Dialect)
            .Reverse()
            .Where(statement => statement.Creates is not (null or "INDEX"))
            // If a table from a later format exists, it is the user's own table with the same name.
            .Where(statement => statement.Creates != "TABLE" || statement.Format <= header.Format)
            .Select(statement => statement.DropSql);

    private static void ValidateProxyLevel(Schema schema, XmlStoreOptions options)
    {
        if (options.ProxyLevel is not { } level)
            return;
        if (schema.LowestProxyLevel is not { } lowest)
            throw new ArgumentException($"the {schema.Name} schema has no proxy level");
        if (level < lowest)
            throw new ArgumentException($"the {schema.Name} schema's proxy level must be {lowest} or more");
    }

    private static async Task CreateObjectsAsync(StoreSql sql, StoreHeader header)
    {
        string[] names =
        [
            .. header
                .Schema.Objects(sql.Dialect, header.Format)
                .Where(statement => !statement.IsRoutine)
                .Select(statement => sql.NameOf(statement.Name)),
        ];
        if (await sql.FindObjectsAsync(names).ConfigureAwait(false) is [var taken, ..])
            throw StoreHeader.Clash(sql, taken);

        await sql.Admin().PrepareAsync(header).ConfigureAwait(false);
        await sql.ExecuteAllAsync(Creating(sql.Provider, header)).ConfigureAwait(false);
        if (header.Distributed)
            await sql.Admin().DistributeAsync().ConfigureAwait(false);
    }
}
