using Npgsql;
using XPathSql.Catalog;
using XPathSql.Databases;
using XPathSql.Schemas;
using XPathSql.Tables;

namespace XPathSql.Indexes;

/// <summary>Creates and drops the text index, each in one transaction. Readers go on meanwhile, and writers wait.</summary>
internal static class TextIndexDefinition
{
    private const int FirstFormat = 2;

    public static string[] Names(Database database) =>
        [.. Objects(database.Kind).Select(statement => $"{database.Store}_{statement.Name}")];

    /// <summary>With those that FTS5 makes for itself.</summary>
    public static string[] Tables(DatabaseKind database) =>
        database == DatabaseKind.Sqlite ? ["text", "text_index_data", "text_index_idx", "text_index_config"] : ["text"];

    /// <summary>False if the store has it already.</summary>
    public static Task<bool> AddAsync(Database database, Schema schema, CancellationToken cancellationToken) =>
        database.WriteAsync(
            async _ =>
            {
                var header = await LockAsync(database, schema, cancellationToken).ConfigureAwait(false);
                if (header.HasTextIndex)
                    return false;
                await RequireFitAsync(database, header, cancellationToken).ConfigureAwait(false);
                await (
                    database is PostgresDatabase server
                        ? CreateAsync(server, cancellationToken)
                        : CreateEmbeddedAsync(database, cancellationToken)
                ).ConfigureAwait(false);
                await MarkAsync(database, true, cancellationToken).ConfigureAwait(false);
                return true;
            },
            cancellationToken
        );

    /// <summary>False if the store lacks it.</summary>
    public static Task<bool> DropAsync(Database database, Schema schema, CancellationToken cancellationToken) =>
        database.WriteAsync(
            async _ =>
            {
                if (!(await LockAsync(database, schema, cancellationToken).ConfigureAwait(false)).HasTextIndex)
                    return false;
                await DropObjectsAsync(database, cancellationToken).ConfigureAwait(false);
                await MarkAsync(database, false, cancellationToken).ConfigureAwait(false);
                return true;
            },
            cancellationToken
        );

    public static async Task DropObjectsAsync(Database database, CancellationToken cancellationToken)
    {
        foreach (var table in Objects(database.Kind).Where(statement => statement.Creates == "TABLE").Reverse())
            await database.ExecuteAsync(table.DropSql, cancellationToken).ConfigureAwait(false);
    }

    private static IEnumerable<DdlStatement> Objects(DatabaseKind database) => Ddl.Read(database, "text");

    private static async Task<StoreHeader> LockAsync(Database database, Schema schema, CancellationToken cancellationToken)
    {
        var storeLock = await StoreLock.BeginAsync(database, schema, cancellationToken).ConfigureAwait(false);
        await storeLock.TakeAsync(cancellationToken).ConfigureAwait(false);
        await storeLock.TakeForTablesAsync(cancellationToken).ConfigureAwait(false);
        return await StoreHeader.ReadAsync(database, cancellationToken).ConfigureAwait(false);
    }

    private static Task<int> MarkAsync(Database database, bool has, CancellationToken cancellationToken) =>
        database.ExecuteAsync($"{StoreLock.Raise}, text_index = {(has ? "true" : "false")}", cancellationToken);

    private static async Task RequireFitAsync(Database database, StoreHeader header, CancellationToken cancellationToken)
    {
        var objection = header switch
        {
            _ when header.Schema != SchemaRegistry.Default =>
                $"only the {SchemaRegistry.Default.Name} schema can use one, and it has {header.Schema.Name}",
            { Distributed: true } => "it is distributed",
            { Format: < FirstFormat } => StoreFormat.HowToGet(FirstFormat, database.Store),
            _ => null,
        };
        if (objection is not null)
            throw new StoreException($"the store '{database.Store}' cannot have a text index: {objection}");
        await Materializer.RequireAllDocumentsAsync(database, cancellationToken).ConfigureAwait(false);

        if (await database.FindObjectsAsync(Names(database), cancellationToken).ConfigureAwait(false) is [var taken, ..])
            throw new StoreException($"the text index needs the name '{taken}', which another object has")
            {
                Code = ErrorCode.NameTaken,
            };
    }

    private static async Task CreateEmbeddedAsync(Database database, CancellationToken cancellationToken)
    {
        if (
            await database
                .IntegerAsync("SELECT sqlite_compileoption_used('ENABLE_FTS5')", cancellationToken)
                .ConfigureAwait(false) == 0
        )
            throw new StoreException("a text index needs FTS5, and this SQLite was built without it");
        foreach (var statement in Objects(database.Kind))
            await database.ExecuteAsync(statement.Sql, cancellationToken).ConfigureAwait(false);
        await new TextIndex(database, cancellationToken).AddAsync(null).ConfigureAwait(false);
        await database
            .ExecuteAsync("INSERT INTO {text_index} ({text_index}) VALUES ('optimize')", cancellationToken)
            .ConfigureAwait(false);
    }

    private static async Task CreateAsync(PostgresDatabase database, CancellationToken cancellationToken)
    {
        if (
            await database
                .IntegerAsync($"SELECT 1 WHERE {PostgresDatabase.HasFixedSnapshot}", cancellationToken)
                .ConfigureAwait(false)
            is not null
        )
            throw new StoreException(
                "an index must take in the latest documents, so add it outside a repeatable-read or serializable transaction"
            );
        var extension = await RequireTrigramsAsync(database, cancellationToken).ConfigureAwait(false);
        var home = await StoreHome.FindAsync(database, cancellationToken).ConfigureAwait(false);
        var searchPath = await database
            .SetLocalAsync("search_path", $"{home.Schema}, {extension}", cancellationToken)
            .ConfigureAwait(false);

        await database.AllowIndexMemoryAsync(cancellationToken).ConfigureAwait(false);

        // The trigrams are indexed once the table is full, which is several times as fast.
        foreach (var statement in Objects(database.Kind))
        {
            await database.ExecuteAsync(statement.Sql, cancellationToken).ConfigureAwait(false);
            if (statement.Creates == "TABLE")
                await new TextIndex(database, cancellationToken).AddAsync(null).ConfigureAwait(false);
        }

        await database.ExecuteAsync("ANALYZE {text}", cancellationToken).ConfigureAwait(false);
        await home.AdoptAsync(database, "text", cancellationToken).ConfigureAwait(false);
        await database.SetLocalAsync("search_path", searchPath, cancellationToken).ConfigureAwait(false);
    }

    /// <summary>Returns the schema that has the extension. A new one is shared, so that it outlives the store's.</summary>
    private static async Task<string> RequireTrigramsAsync(PostgresDatabase database, CancellationToken cancellationToken)
    {
        Task<List<string>> FindAsync() =>
            database.QueryAsync(
                "SELECT extnamespace::regnamespace::text FROM pg_catalog.pg_extension WHERE extname = 'pg_trgm'",
                row => row.GetString(0),
                cancellationToken
            );

        if (await FindAsync().ConfigureAwait(false) is [var schema])
            return schema;
        await StoreDefinition.QueueAsync(database, cancellationToken).ConfigureAwait(false);
        var hasPublic =
            await database
                .IntegerAsync("SELECT 1 FROM pg_catalog.pg_namespace WHERE nspname = 'public'", cancellationToken)
                .ConfigureAwait(false)
            is not null;
        try
        {
            await database
                .ExecuteAsync($"CREATE EXTENSION IF NOT EXISTS pg_trgm{(hasPublic ? " SCHEMA public" : "")}", cancellationToken)
                .ConfigureAwait(false);
        }
        catch (StoreException error) when (error is { Code: ErrorCode.StoreFailure, InnerException: PostgresException refusal })
        {
            throw new StoreException(
                $"a text index needs the extension pg_trgm, which this database lacks ({refusal.MessageText}); "
                    + "install PostgreSQL's contrib package, and have the database's owner run CREATE EXTENSION pg_trgm",
                refusal
            );
        }

        return (await FindAsync().ConfigureAwait(false))[0];
    }
}
