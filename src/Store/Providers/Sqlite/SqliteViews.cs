using SQLitePCL;
using XPathSql.Databases;
using XPathSql.Translator.Sql;
using XPathSql.Views;

namespace XPathSql.Providers.Sqlite;

internal sealed class SqliteViews(StoreSql sql) : ViewCatalog(sql)
{
    /// <summary>SQLITE_LIMIT_PARSER_DEPTH. Before 3.46 that limit was fixed at <see cref="OldDepth"/>.</summary>
    private const int DepthLimit = 12;
    private const int OldDepth = 100;

    public override string? WarningAbout(string query)
    {
        var handle = ((SqliteDatabase)Sql.Database).Handle;
        var usual = raw.sqlite3_limit(handle, DepthLimit, OldDepth);
        var result = raw.sqlite3_prepare_v2(handle, $"CREATE TEMPORARY VIEW \"xpathsql trial\" AS {query}", out var statement);
        statement.Dispose();
        raw.sqlite3_limit(handle, DepthLimit, usual);
        return usual < 0 || result == raw.SQLITE_OK
            ? null
            : "this view nests too deeply for SQLite before 3.46, which cannot read the file while the view is in it; "
                + "materialize it instead";
    }

    public override async Task CreateAsync(string name, string query)
    {
        var definition = $"CREATE VIEW {SqlText.Quoted(name)} AS\n{query}";
        if ((await DefinitionsAsync().ConfigureAwait(false)).Contains((name, definition)))
            return;
        await TryDropAsync(name).ConfigureAwait(false);
        await RequireFreeAsync(name).ConfigureAwait(false);
        await Sql.ExecuteVerbatimAsync(definition).ConfigureAwait(false);

        // SQLite checks a view only when it is read.
        await Sql.ExecuteVerbatimAsync($"SELECT * FROM {InMain(name)} LIMIT 0").ConfigureAwait(false);
        await Sql.ExecuteAsync("INSERT INTO {view} (name) VALUES ($1)", name).ConfigureAwait(false);
    }

    public override async Task DropAllAsync()
    {
        foreach (var (name, _) in await DefinitionsAsync().ConfigureAwait(false))
            await Sql.ExecuteVerbatimAsync($"DROP VIEW {InMain(name)}").ConfigureAwait(false);
    }

    public override async Task<bool> TryDropAsync(string name)
    {
        if ((await DefinitionsAsync().ConfigureAwait(false)).Exists(view => view.Name == name))
            await Sql.ExecuteVerbatimAsync($"DROP VIEW {InMain(name)}").ConfigureAwait(false);
        return await Sql.ExecuteAsync("DELETE FROM {view} WHERE name = $1", name).ConfigureAwait(false) > 0;
    }

    /// <summary>The bare name would find a temporary object of the caller's first.</summary>
    private static string InMain(string name) => $"main.{SqlText.Quoted(name)}";

    protected override Task<List<(string Name, string Sql)>> DefinitionsAsync() =>
        Sql.QueryAsync(
            "SELECT name, sql FROM sqlite_master WHERE type = 'view' AND name IN (SELECT name FROM {view}) "
                + "AND instr(lower(sql), lower($1))",
            row => (row.GetString(0), row.GetString(1)),
            Sql.NameOf("document").Replace("\"", "\"\"", StringComparison.Ordinal)
        );
}
