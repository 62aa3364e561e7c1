using System.Data.Common;
using XPathSql.Catalog;
using XPathSql.Databases;
using XPathSql.Querying;
using XPathSql.Translator;
using XPathSql.Translator.Dialects;
using XPathSql.Translator.Sql;
using XPathSql.Translator.Statements;

namespace XPathSql.Tables;

/// <summary>Creates and alters materialized tables, and leaves what users have added to them.</summary>
internal abstract class TableDdl(Database database, Dialect dialect, string schema, CancellationToken cancellationToken)
{
    protected Database Database => database;

    protected CancellationToken Token => cancellationToken;

    public static async Task<TableDdl> ForAsync(Database database, StoreHeader header, CancellationToken cancellationToken) =>
        database is PostgresDatabase server
            ? await PostgresTableDdl.BesideStoreAsync(server, header, cancellationToken).ConfigureAwait(false)
            : new SqliteTableDdl(database, cancellationToken);

    /// <summary>What names a table or an index in SQL. They are all beside the store's, whatever the search path.</summary>
    public string Identifier(string name) => $"{schema}.{SqlText.Quoted(name)}";

    /// <summary>
    /// Those of the tables that are there. One that a user has made under such a name lacks the column for documents.
    /// </summary>
    public abstract Task<List<string>> FindAsync(IEnumerable<TableDefinition> tables);

    /// <summary>The name of a table that has a foreign key to this one, if any has.</summary>
    public abstract Task<string?> ReferrerAsync(string table);

    /// <summary>Whether the database declined a statement, and the transaction can go on.</summary>
    public abstract bool IsRefusal(DbException error);

    /// <summary>The table without its indexes, which are best made after its rows.</summary>
    public virtual Task CreateAsync(TableDefinition table) =>
        RunAsync(
            $"CREATE TABLE {Identifier(table.Name)} ({string.Join(", ", table.Columns.Select(Declared))}, "
                + $"{TableDefinition.Document} {dialect.TypeName(SqlType.Integer)} NOT NULL)"
        );

    /// <summary>Gives the table other columns, and empties it.</summary>
    public abstract Task ReshapeAsync(TableDefinition old, TableDefinition table);

    public async Task AddColumnsAsync(TableDefinition old, TableDefinition table)
    {
        foreach (var column in table.Columns.Where(column => old.Find(column.Name) is null))
            await RunAsync($"ALTER TABLE {Identifier(table.Name)} ADD COLUMN {Declared(column)}").ConfigureAwait(false);
    }

    /// <summary>Drops the key and the indexes that are no longer wanted.</summary>
    public async Task DropIndexesAsync(TableDefinition old, TableDefinition table)
    {
        if (old.Key() is not null && old.Key() != table.Key())
            await DropKeyAsync(old).ConfigureAwait(false);
        var kept = table.Indexes.Where(column => old.Find(column)?.Type == table.Find(column)?.Type);
        foreach (var column in old.Indexes.Except(kept))
            await RunAsync($"DROP INDEX IF EXISTS {Identifier(IndexName(old, column))}").ConfigureAwait(false);
    }

    /// <summary>Makes the key and the indexes that are missing.</summary>
    public async Task AddIndexesAsync(TableDefinition table)
    {
        if (table.Key() is { } key)
            await AddKeyAsync(table, key).ConfigureAwait(false);
        foreach (var column in table.Indexes.Append(TableDefinition.Document).Where(column => column != table.Key()))
            await RunAsync($"CREATE INDEX IF NOT EXISTS {IndexOn(table, column, IndexName(table, column))}")
                .ConfigureAwait(false);
    }

    /// <summary>Tells the planner of a table that has been filled afresh.</summary>
    public virtual Task AnalyzeAsync(TableDefinition table) => Task.CompletedTask;

    public Task DropAsync(string table) => RunAsync($"DROP TABLE {Identifier(table)}");

    protected static string KeyName(TableDefinition table) => IndexName(table, "");

    /// <summary>
    /// The hash keeps it apart from users' names, and from that of another table and column which read the same.
    /// </summary>
    private static string IndexName(TableDefinition table, string column) =>
        SqlNames.Cut($"{table.Name}_{(column.Length == 0 ? "key" : column)}", SqlNames.Longest - 9)
        + $"_{ValueHash.Of($"{table.Name}\0{column}"):x8}";

    protected abstract Task AddKeyAsync(TableDefinition table, string column);

    protected abstract Task DropKeyAsync(TableDefinition table);

    /// <summary>What follows <c>CREATE INDEX</c>.</summary>
    protected abstract string IndexOn(TableDefinition table, string column, string index);

    protected string TypeOf(ColumnDefinition column) => dialect.TypeName(BoundRequest.CellTypeOf(column.Type).AsSql());

    protected Task RunAsync(string sql) => database.ExecuteVerbatimAsync(sql, cancellationToken);

    protected Task<List<string>> TextsAsync(string sql, params object?[] values) =>
        database.QueryVerbatimAsync(sql, row => row.GetString(0), cancellationToken, values);

    private string Declared(ColumnDefinition column) => $"{SqlText.Quoted(column.Name)} {TypeOf(column)}";
}
