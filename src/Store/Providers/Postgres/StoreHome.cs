using XPathSql.Databases;

namespace XPathSql.Providers.Postgres;

/// <summary>The quoted PostgreSQL schema and owner of a store's tables. New objects get the same.</summary>
internal sealed record StoreHome(string Schema, string Owner)
{
    public static async Task<StoreHome> FindAsync(StoreSql sql) =>
        (
            await sql.QueryAsync(
                    "SELECT relnamespace::regnamespace::text, relowner::regrole::text "
                        + "FROM pg_catalog.pg_class WHERE oid = $1::regclass",
                    row => new StoreHome(row.GetString(0), row.GetString(1)),
                    sql.Identifier("store")
                )
                .ConfigureAwait(false)
        )[0];

    /// <summary>Gives a new table the store's owner and the node table's grants, so that no role loses access.</summary>
    public async Task AdoptAsync(StoreSql sql, string suffix)
    {
        var table = sql.Identifier(suffix);
        var grants = await sql.QueryAsync(
                "SELECT privilege_type, CASE grantee WHEN 0 THEN 'PUBLIC' ELSE grantee::regrole::text END "
                    + "FROM pg_catalog.pg_class, aclexplode(relacl) WHERE oid = $1::regclass AND grantee <> relowner",
                row => $"GRANT {row.GetString(0)} ON {table} TO {row.GetString(1)}",
                sql.Identifier("node")
            )
            .ConfigureAwait(false);
        await sql.ExecuteEachAsync(grants.Append($"ALTER TABLE {table} OWNER TO {Owner}")).ConfigureAwait(false);
    }
}
