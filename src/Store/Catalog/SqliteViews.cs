using XPathSql.Databases;
using XPathSql.Translator.Sql;

namespace XPathSql.Catalog;

internal sealed class SqliteViews : ViewCatalog
{
    private readonly Database database;

    public SqliteViews(Database database)
        : base(database) => this.database = database;

    public override async Task CreateAsync(string name, string query, CancellationToken cancellationToken)
    {
        var definition = $"CREATE VIEW {SqlText.Quoted(name)} AS\n{query}";
        if ((await FindAsync(cancellationToken).ConfigureAwait(false)).Contains((name, definition)))
            return;
        await TryDropAsync(name, cancellationToken).ConfigureAwait(false);
        await RequireFreeAsync(name, cancellationToken).ConfigureAwait(false);
        await database.ExecuteVerbatimAsync(definition, cancellationToken).ConfigureAwait(false);

        // SQLite checks a view only when it is read.
        await database.ExecuteVerbatimAsync($"SELECT * FROM {InMain(name)} LIMIT 0", cancellationToken).ConfigureAwait(false);
        await database.ExecuteAsync("INSERT INTO {view} VALUES ($1)", cancellationToken, name).ConfigureAwait(false);
    }

    public override async Task DropAllAsync(CancellationToken cancellationToken)
    {
        foreach (var (name, _) in await FindAsync(cancellationToken).ConfigureAwait(false))
            await database.ExecuteVerbatimAsync($"DROP VIEW {InMain(name)}", cancellationToken).ConfigureAwait(false);
    }

    protected override async Task<bool> TryDropAsync(string name, CancellationToken cancellationToken)
    {
        if ((await FindAsync(cancellationToken).ConfigureAwait(false)).Exists(view => view.Name == name))
            await database.ExecuteVerbatimAsync($"DROP VIEW {InMain(name)}", cancellationToken).ConfigureAwait(false);
        return await database.ExecuteAsync("DELETE FROM {view} WHERE name = $1", cancellationToken, name).ConfigureAwait(false)
            > 0;
    }

    /// <summary>The bare name would find a temporary object of the caller's first.</summary>
    private static string InMain(string name) => $"main.{SqlText.Quoted(name)}";

    private Task<List<(string Name, string Definition)>> FindAsync(CancellationToken cancellationToken) =>
        database.QueryAsync(
            "SELECT name, sql FROM sqlite_master WHERE type = 'view' AND name IN (SELECT name FROM {view}) "
                + "AND instr(lower(sql), lower($1))",
            row => (row.GetString(0), row.GetString(1)),
            cancellationToken,
            $"{database.Store}_document".Replace("\"", "\"\"", StringComparison.Ordinal)
        );
}
