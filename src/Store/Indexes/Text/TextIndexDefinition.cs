using Npgsql;
using XPathSql.Admin;
using XPathSql.Catalog;
using XPathSql.Databases;
using XPathSql.Providers.Postgres;
using XPathSql.Schemas;
using XPathSql.Storage;

namespace XPathSql.Indexes;

internal sealed class TextIndexDefinition : OptionalIndex
{
    public override StoreIndex Kind => StoreIndex.Text;

    public override string Title => "text index";

    public override string Flag => "text_index";

    protected override string File => "text";

    /// <summary>With those that FTS5 makes for itself.</summary>
    public override IEnumerable<string> Tables(DatabaseKind database) =>
        database == DatabaseKind.Sqlite ? ["text", "text_index_data", "text_index_idx", "text_index_config"] : ["text"];

    public override async Task UpdateAsync(
        Database database,
        Schema schema,
        DocumentChanges changes,
        CancellationToken cancellationToken
    )
    {
        TextIndex index = new(database, cancellationToken);
        var renewed = changes.Revalued is { } rows ? await index.RenewAsync(rows).ConfigureAwait(false) : [];
        await index.RemoveAsync([.. changes.Removed.Except(renewed)]).ConfigureAwait(false);
        await index.AddAsync([.. changes.Added.Except(renewed)]).ConfigureAwait(false);
    }

    protected override bool IsIn(StoreHeader header) => header.HasTextIndex;

    protected override string? ObjectionTo(Schema schema) =>
        schema == SchemaRegistry.Default
            ? null
            : $"only the {SchemaRegistry.Default.Name} schema can use one, and it has {schema.Name}";

    protected override async Task<string[]> PrepareServerAsync(PostgresDatabase database, CancellationToken cancellationToken)
    {
        var schema = await RequireTrigramsAsync(database, cancellationToken).ConfigureAwait(false);

        // PostgreSQL skips such a schema on the search path, and would say only that the operator class does not exist.
        const string isClosed = "SELECT 1 WHERE NOT has_schema_privilege($1::regnamespace::oid, 'USAGE')";
        return await database.IntegerAsync(isClosed, cancellationToken, schema).ConfigureAwait(false) is null
            ? [schema]
            : throw new StoreException(
                $"a text index needs pg_trgm, whose schema this role may not use; ask for GRANT USAGE ON SCHEMA {schema}"
            );
    }

    protected override Task CreateAsync(Database database, Schema schema, CancellationToken cancellationToken) =>
        database.Kind == DatabaseKind.Sqlite
            ? CreateEmbeddedAsync(database, cancellationToken)
            : CreateAroundAsync(database, () => new TextIndex(database, cancellationToken).AddAsync(null), cancellationToken);

    private async Task CreateEmbeddedAsync(Database database, CancellationToken cancellationToken)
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
