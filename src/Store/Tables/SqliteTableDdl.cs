using System.Data.Common;
using Microsoft.Data.Sqlite;
using SQLitePCL;
using XPathSql.Databases;
using XPathSql.Translator.Dialects;
using XPathSql.Translator.Sql;

namespace XPathSql.Tables;

internal sealed class SqliteTableDdl(Database database, CancellationToken cancellationToken)
    : TableDdl(database, Dialect.Sqlite, "main", cancellationToken)
{
    public override async Task<List<string>> FindAsync(IEnumerable<TableDefinition> tables)
    {
        List<string> found = [];
        foreach (var some in tables.Select(table => table.Name).Chunk(SqlList.Longest))
        {
            found.AddRange(
                await TextsAsync(
                        "SELECT t.name FROM sqlite_master AS t CROSS JOIN pragma_table_info(t.name, 'main') AS c "
                            + $"WHERE t.type = 'table' AND t.name IN ({SqlList.Parameters(some.Length)}) "
                            + $"AND c.name = '{TableDefinition.Document}'",
                        [.. some]
                    )
                    .ConfigureAwait(false)
            );
        }

        return found;
    }

    public override async Task<string?> ReferrerAsync(string table) =>
        (
            await TextsAsync(
                    "SELECT t.name FROM sqlite_master AS t CROSS JOIN pragma_foreign_key_list(t.name, 'main') AS k "
                        + "WHERE t.type = 'table' AND k.\"table\" = $1 COLLATE NOCASE",
                    table
                )
                .ConfigureAwait(false)
        ).FirstOrDefault();

    public override bool IsRefusal(DbException error) =>
        error is SqliteException { SqliteErrorCode: raw.SQLITE_ERROR or raw.SQLITE_LOCKED or raw.SQLITE_CONSTRAINT };

    /// <summary>SQLite cannot change a column's type, so the table is made again, with its indexes and triggers.</summary>
    public override async Task ReshapeAsync(TableDefinition old, TableDefinition table)
    {
        var columns = await TextsAsync("SELECT name FROM pragma_table_xinfo($1, 'main')", old.Name).ConfigureAwait(false);
        if (columns.Find(name => name != TableDefinition.Document && old.Find(name) is null) is { } added)
            throw new StoreException(
                $"the table '{old.Name}' must be made again, which would lose its column '{added}'; drop that first"
            );

        var additions = await Database
            .QueryVerbatimAsync(
                "SELECT o.sql, c.name FROM sqlite_master AS o LEFT JOIN pragma_index_info(o.name, 'main') AS c "
                    + "WHERE o.tbl_name = $1 COLLATE NOCASE AND o.type IN ('index', 'trigger') AND o.sql IS NOT NULL",
                row => (Sql: row.GetString(0), Column: row.IsDBNull(1) ? null : row.GetString(1)),
                Token,
                old.Name
            )
            .ConfigureAwait(false);
        await RunAsync($"DELETE FROM {Identifier(old.Name)}").ConfigureAwait(false);
        await DropAsync(old.Name).ConfigureAwait(false);
        await CreateAsync(table).ConfigureAwait(false);
        foreach (var addition in additions.GroupBy(each => each.Sql, each => each.Column))
        {
            if (addition.All(column => column is null or TableDefinition.Document || table.Find(column) is not null))
                await RunAsync(addition.Key).ConfigureAwait(false);
        }
    }

    protected override Task AddKeyAsync(TableDefinition table, string column) =>
        RunAsync($"CREATE UNIQUE INDEX IF NOT EXISTS {IndexOn(table, column, KeyName(table))}");

    protected override Task DropKeyAsync(TableDefinition table) => RunAsync($"DROP INDEX IF EXISTS {Identifier(KeyName(table))}");

    protected override string IndexOn(TableDefinition table, string column, string index) =>
        $"{Identifier(index)} ON {SqlText.Quoted(table.Name)} ({SqlText.Quoted(column)})";
}
