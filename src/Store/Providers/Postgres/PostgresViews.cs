using XPathSql.Catalog;
using XPathSql.Databases;
using XPathSql.Schemas;
using XPathSql.Translator.Sql;
using XPathSql.Views;

namespace XPathSql.Providers.Postgres;

/// <summary>Finds views by name through the search path. A new view goes in the schema where any new object would.</summary>
internal sealed class PostgresViews(StoreSql sql, StoreHeader header) : ViewCatalog(sql)
{
    /// <summary>Before this format the list has names only.</summary>
    public const int FormatWithSchemas = 2;

    private const int FormatWithPolicyCheck = 2;

    /// <summary>The views that read the store, whose document table is <c>$1</c>. <c>schema</c> is as the list has it.</summary>
    private const string Readers = """
        SELECT v.oid, v.relname::text COLLATE "C" AS name,
          CASE WHEN v.relnamespace = d.relnamespace THEN '' ELSE n.nspname::text END COLLATE "C" AS schema
        FROM pg_catalog.pg_class AS d, pg_catalog.pg_class AS v JOIN pg_catalog.pg_namespace AS n ON n.oid = v.relnamespace
        WHERE d.oid = $1::regclass AND v.relkind = 'v' AND v.oid IN (
          SELECT ev_class FROM pg_catalog.pg_depend JOIN pg_catalog.pg_rewrite AS rule ON rule.oid = objid
          WHERE classid = 'pg_catalog.pg_rewrite'::regclass AND refclassid = 'pg_catalog.pg_class'::regclass
            AND refobjid = $1::regclass)
        """;

    private readonly StoreSql sql = sql;

    /// <summary>Citus cannot run the policy check on its workers.</summary>
    public override bool CanCheckPolicy => header is { Format: >= FormatWithPolicyCheck, Distributed: false };

    private bool ListsSchemas => header.Format >= FormatWithSchemas;

    /// <summary>For an upgrade: records the database schema of each view that was listed by name only.</summary>
    public static async Task RecordSchemasAsync(StoreSql sql)
    {
        var views = await FindAsync(sql, listsSchemas: false).ConfigureAwait(false);
        await sql.ExecuteAsync("DELETE FROM {view}").ConfigureAwait(false);
        foreach (var sameName in views.GroupBy(view => view.Name))
            await ListAsync(sql, listsSchemas: true, sameName.Key, [.. sameName]).ConfigureAwait(false);
    }

    public override async Task CreateAsync(string name, string query)
    {
        var asInvoker = await NeedsInvokerAsync().ConfigureAwait(false);
        var views = await FindAsync(sql, ListsSchemas).ConfigureAwait(false);
        if (views.Find(view => view.IsVisible && view.Name == name) is { } existing)
            await PostgresViewReplacement.RunAsync(sql, existing.Identifier, query).ConfigureAwait(false);
        else
        {
            await RequireFreeAsync(name).ConfigureAwait(false);
            await sql.ExecuteVerbatimAsync($"CREATE VIEW {SqlText.Quoted(name)} AS\n{query}").ConfigureAwait(false);
            var created = (await ReadersAsync(sql).ConfigureAwait(false)).Single(view => view.IsVisible && view.Name == name);
            await ListAsync(sql, ListsSchemas, name, [.. views.Where(view => view.Name == name), created]).ConfigureAwait(false);
        }

        if (asInvoker)
            await sql.ExecuteVerbatimAsync($"ALTER VIEW {SqlText.Quoted(name)} SET (security_invoker = true)")
                .ConfigureAwait(false);
    }

    protected override Task<List<(string Name, string Sql)>> DefinitionsAsync() =>
        sql.QueryVerbatimAsync(
            $"SELECT name, pg_catalog.pg_get_viewdef(oid) FROM ({Readers}) AS reader",
            row => (row.GetString(0), row.GetString(1)),
            sql.Identifier("document")
        );

    public override async Task DropAllAsync()
    {
        if (await FindAsync(sql, ListsSchemas).ConfigureAwait(false) is [_, ..] views)
            await sql.ExecuteVerbatimAsync($"DROP VIEW {string.Join(", ", views.Select(view => view.Identifier))}")
                .ConfigureAwait(false);
    }

    public override async Task<bool> TryDropAsync(string name)
    {
        var sameName = (await FindAsync(sql, ListsSchemas).ConfigureAwait(false)).FindAll(view => view.Name == name);
        var found = sameName.Find(view => view.IsVisible);
        if (found is not null)
        {
            await sql.ExecuteVerbatimAsync($"DROP VIEW {found.Identifier}").ConfigureAwait(false);
            sameName.Remove(found);
        }

        var wasListed = await ListAsync(sql, ListsSchemas, name, sameName).ConfigureAwait(false);
        return found is not null || (wasListed && sameName.Count == 0);
    }

    protected override async Task InTurnAsync(Func<Task> work)
    {
        await sql.ExecuteAsync("LOCK TABLE {view} IN SHARE ROW EXCLUSIVE MODE").ConfigureAwait(false);
        await sql.WithSettingAsync("search_path", sql.Database.DatabaseSchema is { } home ? SqlText.Quoted(home) : null, work)
            .ConfigureAwait(false);
    }

    /// <summary>Replaces the list's entry for a name with these views. Returns whether the name was listed before.</summary>
    private static async Task<bool> ListAsync(StoreSql sql, bool listsSchemas, string name, List<View> views)
    {
        var before = await sql.ExecuteAsync("DELETE FROM {view} WHERE name = $1", name).ConfigureAwait(false);
        if (views.Count > 0)
        {
            await sql.ExecuteAsync(
                    listsSchemas
                        ? $"INSERT INTO {{view}} VALUES ($1, ARRAY[{SqlList.Parameters(views.Count, after: 1)}])"
                        : "INSERT INTO {view} (name) VALUES ($1)",
                    listsSchemas ? [name, .. views.Select(view => view.Schema)] : [name]
                )
                .ConfigureAwait(false);
        }

        return before > 0;
    }

    private static Task<List<View>> ReadersAsync(StoreSql sql) =>
        sql.QueryVerbatimAsync(
            $"SELECT name, schema, oid::regclass::text, pg_catalog.pg_table_is_visible(oid) FROM ({Readers}) AS reader",
            row => new View(row.GetString(0), row.GetString(1), row.GetString(2), row.GetBoolean(3)),
            sql.Identifier("document")
        );

    /// <summary>The list is read by itself, since Citus does not join its tables to the system's.</summary>
    private static async Task<List<View>> FindAsync(StoreSql sql, bool listsSchemas)
    {
        var listed = await sql.QueryAsync(
                $"SELECT name, {(listsSchemas ? "unnest(schemas)" : "''")} FROM {{view}}",
                row => (row.GetString(0), row.GetString(1))
            )
            .ConfigureAwait(false);
        var readers = await ReadersAsync(sql).ConfigureAwait(false);
        return readers.FindAll(view => listed.Contains((view.Name, listsSchemas ? view.Schema : "")));
    }

    /// <summary>
    /// Whether the view needs <c>security_invoker</c> to honour a row-level policy. The option is set only then, since it makes
    /// the view's readers need rights to the store's tables.
    /// </summary>
    private async Task<bool> NeedsInvokerAsync()
    {
        string[] tables =
        [
            .. header.Schema.TableNames(sql.Dialect, header.Format).Where(table => table != "document" || !CanCheckPolicy),
        ];
        var secured = await sql.QueryAsync(
                $"SELECT oid = $1::regclass FROM pg_catalog.pg_class WHERE relrowsecurity "
                    + $"AND oid = ANY(ARRAY[{SqlList.Parameters(tables.Length, after: 1)}]::regclass[])",
                row => row.GetBoolean(0),
                [.. tables.Prepend("document").Select(sql.Identifier)]
            )
            .ConfigureAwait(false);
        if (secured.Count == 0 || ((PostgresDatabase)sql.Database).MajorVersion >= 15)
            return secured.Count > 0;
        throw new StoreException(
            "on PostgreSQL 14 the view would show what a row-level policy hides; "
                + (
                    secured is [true] && !header.Distributed
                        ? StoreFormat.HowToGet(FormatWithPolicyCheck, sql.Store)
                        : "this needs PostgreSQL 15 or later"
                )
        );
    }

    /// <param name="Name">Its name.</param>
    /// <param name="Schema">Its schema, or empty for the store's own.</param>
    /// <param name="Identifier">What names it in SQL.</param>
    /// <param name="IsVisible">Whether its bare name finds it.</param>
    private sealed record View(string Name, string Schema, string Identifier, bool IsVisible);
}
