using SQLitePCL;
using XPathSql.Translator.Sql;
using XPathSql.Views;

namespace XPathSql.Providers.Sqlite;

internal sealed class SqliteViews : ViewCatalog
{
    /// <summary>SQLITE_LIMIT_PARSER_DEPTH, and what it was fixed at before 3.46.</summary>
    private const int DepthLimit = 12;
    private const int OldDepth = 100;

    private readonly SqliteDatabase database;

    public SqliteViews(SqliteDatabase database)
        : base(database) => this.database = database;

    public override string? WarningAbout(string query)
    {
        var usual = raw.sqlite3_limit(database.Handle, DepthLimit, OldDepth);
        var result = raw.sqlite3_prepare_v2(
            database.Handle,
            $"CREATE TEMPORARY VIEW \"xpathsql trial\" AS {query}",
            out var statement
        );
        statement.Dispose();
        raw.sqlite3_limit(database.Handle, DepthLimit, usual);
        return usual < 0 || result == raw.SQLITE_OK
            ? null
            : "this view nests too deeply for SQLite before 3.46, which cannot read the file while the view is in it; "
                + "materialize it instead";
    }

    public override async Task CreateAsync(string name, string query, CancellationToken cancellationToken)
    {
        var definition = $"CREATE VIEW {SqlText.Quoted(name)} AS\n{query}";
        if ((await DefinitionsAsync(cancellationToken).ConfigureAwait(false)).Contains((name, definition)))
            return;
        await TryDropAsync(name, cancellationToken).ConfigureAwait(false);
        await RequireFreeAsync(name, cancellationToken).ConfigureAwait(false);
        await database.ExecuteVerbatimAsync(definition, cancellationToken).ConfigureAwait(false);

        // SQLite checks a view only when it is read.
        await database.ExecuteVerbatimAsync($"SELECT * FROM {InMain(name)} LIMIT 0", cancellationToken).ConfigureAwait(false);
        await database.ExecuteAsync("INSERT INTO {view} (name) VALUES ($1)", cancellationToken, name).ConfigureAwait(false);
    }

    public override async Task DropAllAsync(CancellationToken cancellationToken)
    {
        foreach (var (name, _) in await DefinitionsAsync(cancellationToken).ConfigureAwait(false))
            await database.ExecuteVerbatimAsync($"DROP VIEW {InMain(name)}", cancellationToken).ConfigureAwait(false);
    }

    public override async Task<bool> TryDropAsync(string name, CancellationToken cancellationToken)
    {
        if ((await DefinitionsAsync(cancellationToken).ConfigureAwait(false)).Exists(view => view.Name == name))
            await database.ExecuteVerbatimAsync($"DROP VIEW {InMain(name)}", cancellationToken).ConfigureAwait(false);
        return await database.ExecuteAsync("DELETE FROM {view} WHERE name = $1", cancellationToken, name).ConfigureAwait(false)
            > 0;
    }

    /// <summary>The bare name would find a temporary object of the caller's first.</summary>
    private static string InMain(string name) => $"main.{SqlText.Quoted(name)}";

    protected override Task<List<(string Name, string Sql)>> DefinitionsAsync(CancellationToken cancellationToken) =>
        database.QueryAsync(
            "SELECT name, sql FROM sqlite_master WHERE type = 'view' AND name IN (SELECT name FROM {view}) "
                + "AND instr(lower(sql), lower($1))",
            row => (row.GetString(0), row.GetString(1)),
            cancellationToken,
            $"{database.Store}_document".Replace("\"", "\"\"", StringComparison.Ordinal)
        );
}
