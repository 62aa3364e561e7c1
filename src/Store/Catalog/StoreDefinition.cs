using System.Text;
using XPathSql.Databases;
using XPathSql.Schemas;
using XPathSql.Tables;

namespace XPathSql.Catalog;

/// <summary>Creates and drops a store's objects.</summary>
internal static class StoreDefinition
{
    /// <summary>With the longest suffix, this stays within PostgreSQL's 63 bytes for an identifier.</summary>
    public const int LongestName = 40;

    /// <summary>The advisory lock that creators queue on: "XPathSql" in ASCII.</summary>
    private const long CreationLock = 0x585061746853716C;

    public static void Validate(XmlStoreOptions options)
    {
        if (!StoredText.IsValid(options.Name) || Encoding.UTF8.GetByteCount(options.Name) > LongestName)
            throw new ArgumentException($"a store's name must be 1 to {LongestName} bytes of UTF-8 text, without NUL");
        if (options.MaxPreparedStatements < 0)
            throw new ArgumentException("the number of prepared statements cannot be negative");
        if (options.Schema is { } name && SchemaRegistry.Find(name) is null)
        {
            throw new ArgumentException(
                $"there is no schema named '{name}'; choose from {string.Join(", ", XmlStore.SchemaNames)}"
            );
        }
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
    public static Task<StoreHeader> CreateAsync(Database database, XmlStoreOptions options, CancellationToken cancellationToken)
    {
        var schema = options.Schema is null ? SchemaRegistry.Default : SchemaRegistry.Find(options.Schema)!;
        ValidateProxyLevel(schema, options);
        return database.WriteAsync(
            async _ =>
            {
                if (options.Distributed)
                    await Distribution.RequireCitusAsync(database, cancellationToken).ConfigureAwait(false);
                if (database.Kind == DatabaseKind.Postgres)
                {
                    await database
                        .ExecuteAsync("SELECT pg_advisory_xact_lock($1)", cancellationToken, CreationLock)
                        .ConfigureAwait(false);
                }

                if (await StoreHeader.FindAsync(database, cancellationToken).ConfigureAwait(false) is { } existing)
                    return existing;
                var level = options.ProxyLevel ?? schema.DefaultProxyLevel;
                var header = new StoreHeader(StoreFormat.Newest, schema, level, options.Distributed);
                await CreateObjectsAsync(database, header, cancellationToken).ConfigureAwait(false);
                return header;
            },
            cancellationToken
        );
    }

    public static Task DropAsync(Database database, CancellationToken cancellationToken) =>
        database.WriteAsync(
            async () =>
            {
                var header = await LockAsync(database, cancellationToken).ConfigureAwait(false);
                await ViewCatalog.For(database, header).DropAllAsync(cancellationToken).ConfigureAwait(false);
                if (await MaterializedTables.FindAsync(database, header, cancellationToken).ConfigureAwait(false) is { } tables)
                {
                    foreach (var group in tables.Groups)
                        await tables.DropAsync(group).ConfigureAwait(false);
                }

                foreach (var statement in header.Schema.Definition(database.Kind).Reverse())
                {
                    if (statement.Creates is not (null or "INDEX"))
                        await database.ExecuteAsync(statement.DropSql, cancellationToken).ConfigureAwait(false);
                }
            },
            cancellationToken
        );

    /// <summary>Waits for all who use the store. Each of them reads its row first, so none can hold a later table.</summary>
    public static async Task<StoreHeader> LockAsync(Database database, CancellationToken cancellationToken)
    {
        if (database.Kind == DatabaseKind.Postgres)
            await database.ExecuteAsync("LOCK TABLE {store}", cancellationToken).ConfigureAwait(false);
        return await StoreHeader.ReadAsync(database, cancellationToken).ConfigureAwait(false);
    }

    private static void ValidateProxyLevel(Schema schema, XmlStoreOptions options)
    {
        if (options.ProxyLevel is not { } level)
            return;
        if (schema.LowestProxyLevel is not { } lowest)
            throw new ArgumentException($"the {schema.Name} schema has no proxy level");
        if (level < lowest)
            throw new ArgumentException($"the {schema.Name} schema's proxy level must be {lowest} or more");
    }

    private static async Task CreateObjectsAsync(Database database, StoreHeader header, CancellationToken cancellationToken)
    {
        var definition = header.Schema.Definition(database.Kind);
        string[] names =
        [
            .. header
                .Schema.Objects(database.Kind, header.Format)
                .Where(statement => !statement.IsRoutine)
                .Select(statement => $"{database.Store}_{statement.Name}"),
        ];
        if (await database.FindObjectsAsync(names, cancellationToken).ConfigureAwait(false) is [var taken, ..])
            throw StoreHeader.Clash(database, taken);

        foreach (var statement in definition)
            await database.ExecuteAsync(statement.Sql, cancellationToken).ConfigureAwait(false);
        await database
            .ExecuteAsync(
                "INSERT INTO {store} (format, schema, proxy_level, distributed, generation) VALUES ($1, $2, $3, false, $4)",
                cancellationToken,
                header.Format,
                header.Schema.Name,
                header.ProxyLevel,
                FirstGeneration()
            )
            .ConfigureAwait(false);
        await database.ExecuteAsync("INSERT INTO {name} VALUES (0, 9, '', '', '')", cancellationToken).ConfigureAwait(false);
        await database
            .ExecuteAsync("INSERT INTO {path} VALUES (0, NULL, 0, 0, true, false, true, false)", cancellationToken)
            .ConfigureAwait(false);
        if (header.Distributed)
            await Distribution.ApplyAsync((PostgresDatabase)database, header, cancellationToken).ConfigureAwait(false);
    }

    /// <summary>Random, so that a plan kept for a dropped store never passes for one of a new store with the same name.</summary>
    private static long FirstGeneration() => Random.Shared.NextInt64(1L << 52);
}
