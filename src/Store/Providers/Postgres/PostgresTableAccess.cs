using XPathSql.Databases;
using XPathSql.Translator.Sql;
using XPathSql.Views;

namespace XPathSql.Providers.Postgres;

/// <summary>Decides who owns a new table on PostgreSQL, and who may see its rows.</summary>
internal sealed class PostgresTableAccess(StoreSql sql)
{
    /// <summary>Lets the store's owner, <c>$2</c>, maintain and drop <c>$1</c>, which is the first table of a group.</summary>
    private const string Sharing = """
        SELECT CASE WHEN pg_has_role($2::regrole, 'USAGE') AND has_schema_privilege($2::regrole, relnamespace, 'CREATE')
          THEN format('ALTER TABLE %s OWNER TO %s', oid::regclass, $2::regrole)
          ELSE format('GRANT SELECT, INSERT, UPDATE, DELETE ON %s TO %s', oid::regclass, $2::regrole) END
        FROM pg_catalog.pg_class WHERE oid = $1::regclass AND relowner <> $2::regrole
        """;

    /// <summary>
    /// Gives <c>$1</c> the owner, the grants and the row security of <c>$2</c>, and takes back what default privileges have
    /// granted.
    /// </summary>
    private const string Inheriting = """
        SELECT statement FROM (
          SELECT 1, format('REVOKE ALL ON %s FROM %s', oid::regclass,
            CASE grantee WHEN 0 THEN 'PUBLIC' ELSE grantee::regrole::text END)
          FROM pg_catalog.pg_class, aclexplode(relacl) WHERE oid = $1::regclass AND grantee <> relowner
          UNION
          SELECT 2, format('ALTER TABLE %s OWNER TO %s', $1::regclass, relowner::regrole)
          FROM pg_catalog.pg_class WHERE oid = $2::regclass
          UNION
          SELECT 3, format('GRANT %s ON %s TO %s %s', privilege_type, $1::regclass,
            CASE grantee WHEN 0 THEN 'PUBLIC' ELSE grantee::regrole::text END,
            CASE WHEN is_grantable THEN 'WITH GRANT OPTION' END)
          FROM pg_catalog.pg_class, aclexplode(relacl) WHERE oid = $2::regclass AND grantee <> relowner
          UNION
          SELECT 4, format('ALTER TABLE %s ENABLE ROW LEVEL SECURITY %s', $1::regclass,
            CASE WHEN relforcerowsecurity THEN ', FORCE ROW LEVEL SECURITY' END)
          FROM pg_catalog.pg_class WHERE oid = $2::regclass AND relrowsecurity
        ) AS steps (step, statement) ORDER BY step
        """;

    /// <summary>
    /// Gives <c>$1</c> each policy of <c>$2</c>, as a test of a row's parent. <c>$3</c> is the start of a subquery for that
    /// parent.
    /// </summary>
    private const string Following = """
        SELECT format('CREATE POLICY %I ON %s AS %s FOR %s TO %s %s %s', polname, $1::regclass,
          CASE WHEN polpermissive THEN 'PERMISSIVE' ELSE 'RESTRICTIVE' END,
          CASE polcmd WHEN 'r' THEN 'SELECT' WHEN 'a' THEN 'INSERT' WHEN 'w' THEN 'UPDATE' WHEN 'd' THEN 'DELETE' ELSE 'ALL' END,
          (SELECT string_agg(CASE each WHEN 0 THEN 'PUBLIC' ELSE each::regrole::text END, ', ') FROM unnest(polroles) AS each),
          'USING (EXISTS (' || $3 || ' AND (' || pg_get_expr(polqual, polrelid) || ')))',
          'WITH CHECK (EXISTS (' || $3 || ' AND (' || pg_get_expr(polwithcheck, polrelid) || ')))')
        FROM pg_catalog.pg_policy WHERE polrelid = $2::regclass
        """;

    /// <summary>A child table is no more open than its parent. Returns what the user should know, if anything.</summary>
    public async Task<string?> GrantAsync(
        StoreHome home,
        Func<string, string> identifier,
        TableGroup group,
        TableDefinition table
    )
    {
        var own = identifier(table.Name);
        if (group.ParentOf(table) is not { } parent)
        {
            await sql.ExecuteResultsAsync(Sharing, own, home.Owner).ConfigureAwait(false);
            return null;
        }

        var above = identifier(parent.Name);
        await sql.ExecuteResultsAsync(Inheriting, own, above).ConfigureAwait(false);
        const string secured = "SELECT 1 FROM pg_catalog.pg_class WHERE oid = $1::regclass AND relrowsecurity";
        if (!await sql.AnyAsync(secured, own).ConfigureAwait(false))
            return null;

        // The parent row of a recursive element may be in any of several tables, including the element's own.
        if (
            !table.XPath.StartsWith(parent.XPath, StringComparison.Ordinal)
            || table.XPath[parent.XPath.Length..].Contains("//", StringComparison.Ordinal)
        )
            return $"the table '{table.Name}' has row-level security as '{parent.Name}' has, "
                + "and shows no rows until you give it a policy";
        var key = SqlText.Quoted(parent.Key() ?? "");
        var link = table.XPath == parent.XPath ? key : TableDefinition.Parent;
        await sql.ExecuteResultsAsync(Following, own, above, $"SELECT FROM {above} WHERE {above}.{key} = {own}.{link}")
            .ConfigureAwait(false);
        return null;
    }
}
