using System.Text;
using XPathSql.Catalog;
using XPathSql.Databases;
using XPathSql.Indexes;
using XPathSql.Providers.Postgres;
using XPathSql.Schemas;
using XPathSql.Translator.Sql;
using XPathSql.Views;

namespace XPathSql.Admin;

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
        var header = NewHeader(database.Kind, options);
        return database.WriteAsync(
            async _ =>
            {
                if (options.Distributed)
                    await Distribution.RequireCitusAsync(database, cancellationToken).ConfigureAwait(false);
                if (database.Kind == DatabaseKind.Postgres)
                    await QueueAsync(database, cancellationToken).ConfigureAwait(false);

                if (await StoreHeader.FindAsync(database, cancellationToken).ConfigureAwait(false) is { } existing)
                    return existing;

                await CreateObjectsAsync(database, header, cancellationToken).ConfigureAwait(false);
                return header;
            },
            cancellationToken
        );
    }

    /// <summary>Waits for whoever else is creating a store, or something that stores share, in a PostgreSQL database.</summary>
    public static Task QueueAsync(Database database, CancellationToken cancellationToken) =>
        database.ExecuteAsync("SELECT pg_advisory_xact_lock($1)", cancellationToken, CreationLock);

    public static async Task DropAsync(Database database, CancellationToken cancellationToken)
    {
        await TableRemoval.DropSurplusAsync(database, null, cancellationToken).ConfigureAwait(false);
        await database
            .WriteAsync(_ => GivingWay.OrFailAsync(database, null, AttemptAsync, cancellationToken), cancellationToken)
            .ConfigureAwait(false);

        async Task<bool> AttemptAsync()
        {
            var header = await LockAsync(database, cancellationToken).ConfigureAwait(false);
            await ViewCatalog.For(database, header).DropAllAsync(cancellationToken).ConfigureAwait(false);
            if (await MaterializedTables.FindAsync(database, header, cancellationToken).ConfigureAwait(false) is { } tables)
                await TableRemoval.DropAsync(tables, tables.Groups).ConfigureAwait(false);
            foreach (var index in OptionalIndex.In(header))
                await index.DropObjectsAsync(database, cancellationToken).ConfigureAwait(false);
            foreach (var statement in Dropping(database.Kind, header))
                await database.ExecuteAsync(statement, cancellationToken).ConfigureAwait(false);
            return true;
        }
    }

    /// <summary>Waits for all who use the store. Each of them reads its row first, so none can hold a later table.</summary>
    public static async Task<StoreHeader> LockAsync(Database database, CancellationToken cancellationToken)
    {
        if (database.Kind == DatabaseKind.Postgres)
            await database.ExecuteAsync("LOCK TABLE {store}", cancellationToken).ConfigureAwait(false);
        return await StoreHeader.ReadAsync(database, cancellationToken).ConfigureAwait(false);
    }

    /// <summary>What a store would be if it were created now.</summary>
    public static StoreHeader NewHeader(DatabaseKind database, XmlStoreOptions options)
    {
        var schema = SchemaRegistry.Find(options.Schema ?? "") ?? SchemaRegistry.Default;
        ValidateProxyLevel(schema, options);
        return StoreHeader.Of(
            database,
            StoreFormat.Newest,
            schema,
            options.ProxyLevel ?? schema.DefaultProxyLevel,
            options.Distributed
        );
    }

    public static string CreatingSchema(string name) => $"CREATE SCHEMA IF NOT EXISTS {SqlText.Quoted(name)}";

    /// <summary>
    /// The templates that make an empty store. The database picks its first generation at random, so that a plan for one store
    /// never passes for another's, though both were made by one script.
    /// </summary>
    public static IEnumerable<string> Creating(DatabaseKind database, StoreHeader header)
    {
        var generation =
            database == DatabaseKind.Sqlite
                ? $"random() & {(1L << 56) - 1}"
                : "('x' || right(gen_random_uuid()::text, 12) || left(gen_random_uuid()::text, 2))::bit(56)::bigint";
        return
        [
            // An update is for the rows of a store that is upgraded, and may need the library's own functions.
            .. header
                .Schema.Definition(database)
                .Select(statement => statement.Sql)
                .Where(sql => !sql.StartsWith("UPDATE ", StringComparison.Ordinal)),
            "INSERT INTO {store} (format, schema, proxy_level, distributed, generation) VALUES "
                + $"({header.Format}, '{header.Schema.Name}', {(object?)header.ProxyLevel ?? "NULL"}, false, {generation})",
            "INSERT INTO {name} VALUES (0, 9, '', '', '')",
            "INSERT INTO {path} VALUES (0, NULL, 0, 0, true, false, true, false)",
        ];
    }

    /// <summary>The templates that remove a store's tables and functions.</summary>
    public static IEnumerable<string> Dropping(DatabaseKind database, StoreHeader header) =>
        header
            .Schema.Definition(database)
            .Reverse()
            .Where(statement => statement.Creates is not (null or "INDEX"))
            // A table with the name of one from a later format is the user's.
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

    private static async Task CreateObjectsAsync(Database database, StoreHeader header, CancellationToken cancellationToken)
    {
        string[] names =
        [
            .. header
                .Schema.Objects(database.Kind, header.Format)
                .Where(statement => !statement.IsRoutine)
                .Select(statement => $"{database.Store}_{statement.Name}"),
        ];
        if (await database.FindObjectsAsync(names, cancellationToken).ConfigureAwait(false) is [var taken, ..])
            throw StoreHeader.Clash(database, taken);

        // SQLite joins two byte strings as text, which in UTF-16 drops an odd byte.
        if (
            database.Kind == DatabaseKind.Sqlite
            && header.Schema.HasByteLabels
            && await database.IntegerAsync("SELECT length(CAST('a' AS BLOB))", cancellationToken).ConfigureAwait(false) != 1
        )
            throw new StoreException(
                $"the {header.Schema.Name} schema needs a SQLite database in UTF-8, and this one is in UTF-16"
            );

        // Even with IF NOT EXISTS, creating a schema takes a privilege that using one does not.
        const string hasSchema = "SELECT 1 FROM pg_catalog.pg_namespace WHERE nspname::text = $1";
        if (
            database.DatabaseSchema is { } home
            && await database.IntegerAsync(hasSchema, cancellationToken, home).ConfigureAwait(false) is null
        )
            await database.ExecuteVerbatimAsync(CreatingSchema(home), cancellationToken).ConfigureAwait(false);
        foreach (var statement in Creating(database.Kind, header))
            await database.ExecuteAsync(statement, cancellationToken).ConfigureAwait(false);
        if (header.Distributed)
            await Distribution.ApplyAsync((PostgresDatabase)database, header, cancellationToken).ConfigureAwait(false);
    }
}
