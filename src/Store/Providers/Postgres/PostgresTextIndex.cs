using Npgsql;
using XPathSql.Catalog;
using XPathSql.Databases;
using XPathSql.Indexes;

namespace XPathSql.Providers.Postgres;

/// <summary>A text index whose trigrams are indexed by the extension pg_trgm.</summary>
internal sealed class PostgresTextIndex(StoreSql sql, StoreHeader header) : TextIndex(sql, header)
{
    private const string HomeOfExtension =
        "SELECT extnamespace::regnamespace::text FROM pg_catalog.pg_extension WHERE extname = 'pg_trgm'";

    public override async Task<string[]> PrepareAsync()
    {
        var schema = await Sql.TextsAsync(HomeOfExtension).ConfigureAwait(false) is [var known]
            ? known
            : await InstallAsync().ConfigureAwait(false);

        // PostgreSQL skips such a schema on the search path, and would say only that the operator class does not exist.
        const string isClosed = "SELECT 1 WHERE NOT has_schema_privilege($1::regnamespace::oid, 'USAGE')";
        return await Sql.AnyAsync(isClosed, schema).ConfigureAwait(false)
            ? throw new StoreException(
                $"a text index needs pg_trgm, whose schema this role may not use; ask for GRANT USAGE ON SCHEMA {schema}"
            )
            : [schema];
    }

    public override Task<List<string>> SampleAsync() =>
        Sql.QueryAsync(
            "SELECT body FROM {text} TABLESAMPLE SYSTEM "
                + "(least(100, 100.0 * 40 * 8192 / (pg_relation_size($1::regclass) + 1))) REPEATABLE (1)",
            row => row.GetString(0),
            Sql.Identifier("text")
        );

    /// <summary>
    /// Installs pg_trgm and returns its schema. It goes in <c>public</c> if that exists, so that it outlives the store's schema.
    /// </summary>
    private async Task<string> InstallAsync()
    {
        await Sql.LockCreationAsync().ConfigureAwait(false);
        var hasPublic = await Sql.AnyAsync("SELECT 1 FROM pg_catalog.pg_namespace WHERE nspname = 'public'")
            .ConfigureAwait(false);
        try
        {
            await Sql.ExecuteAsync($"CREATE EXTENSION IF NOT EXISTS pg_trgm{(hasPublic ? " SCHEMA public" : "")}")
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
        return (await Sql.TextsAsync(HomeOfExtension).ConfigureAwait(false))[0];
    }
}
