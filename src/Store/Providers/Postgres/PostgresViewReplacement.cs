using System.Data.Common;
using XPathSql.Databases;

namespace XPathSql.Providers.Postgres;

/// <summary>Gives a view a new query, and keeps what its users have added: owner, grants, options and comment.</summary>
internal static class PostgresViewReplacement
{
    /// <summary>"Invalid table definition": the new columns do not begin with the old ones.</summary>
    private const string ColumnsDiffer = "42P16";

    /// <summary>
    /// The statements that restore the owner, comment and grants of the view <c>$1</c>. Each comes with the column that it needs,
    /// if any.
    /// </summary>
    private const string Restoring = """
        WITH v AS (
          SELECT *, format('%s.%I', relnamespace::regnamespace, relname) AS name FROM pg_catalog.pg_class WHERE oid = $1::regclass
        ), rights AS (
          SELECT NULL AS attname, (aclexplode(coalesce(relacl, acldefault('r', relowner)))).* FROM v
          UNION ALL
          SELECT attname::text, (aclexplode(attacl)).* FROM pg_catalog.pg_attribute WHERE attrelid = $1::regclass
        )
        SELECT format('ALTER VIEW %s OWNER TO %s', name, relowner::regrole), NULL FROM v
        UNION ALL
        SELECT format('COMMENT ON VIEW %s IS %L', name, obj_description(oid, 'pg_class')), NULL FROM v
        UNION ALL
        SELECT format('GRANT %s %s ON %s TO %s %s', privilege_type, '(' || quote_ident(attname) || ')', name,
          CASE grantee WHEN 0 THEN 'PUBLIC' ELSE grantee::regrole::text END,
          CASE WHEN is_grantable THEN 'WITH GRANT OPTION' END), attname
        FROM v, rights
        """;

    /// <summary>The statements that take back what default privileges have granted on a new view.</summary>
    private const string Revoking = """
        SELECT DISTINCT format('REVOKE ALL ON %s FROM %s', oid::regclass,
          CASE grantee WHEN 0 THEN 'PUBLIC' ELSE grantee::regrole::text END)
        FROM pg_catalog.pg_class, aclexplode(relacl) WHERE oid = $1::regclass AND grantee <> relowner
        """;

    public static async Task RunAsync(StoreSql sql, string view, string query)
    {
        const string head =
            "SELECT format('VIEW %s.%I %s AS', relnamespace::regnamespace, relname, "
            + "'WITH (' || array_to_string(reloptions, ', ') || ')') "
            + "FROM pg_catalog.pg_class WHERE oid = $1::regclass";
        var definition = $"{(await sql.TextsAsync(head, view).ConfigureAwait(false))[0]}\n{query}";
        static bool NeedsDrop(StoreException error) => error.InnerException is DbException { SqlState: ColumnsDiffer };
        if (
            await sql.AttemptAsync(() => sql.ExecuteVerbatimAsync($"CREATE OR REPLACE {definition}"), NeedsDrop)
                .ConfigureAwait(false)
            is null
        )
            return;

        // Dropping it fails if something of the user's depends on it.
        var restoring = await sql.QueryVerbatimAsync(Restoring, row => (Sql: row.GetString(0), Column: row.TextOrNull(1)), view)
            .ConfigureAwait(false);
        await sql.ExecuteEachAsync([$"DROP VIEW {view}", $"CREATE {definition}"]).ConfigureAwait(false);
        await sql.ExecuteResultsAsync(Revoking, view).ConfigureAwait(false);
        var columns = await sql.TextsAsync(
                "SELECT attname::text FROM pg_catalog.pg_attribute WHERE attrelid = $1::regclass",
                view
            )
            .ConfigureAwait(false);
        await sql.ExecuteEachAsync(
                restoring.Where(each => each.Column is null || columns.Contains(each.Column)).Select(each => each.Sql)
            )
            .ConfigureAwait(false);
    }
}
