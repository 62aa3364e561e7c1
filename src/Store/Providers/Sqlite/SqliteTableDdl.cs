using System.Data.Common;
using System.Text.RegularExpressions;
using Microsoft.Data.Sqlite;
using SQLitePCL;
using XPathSql.Databases;
using XPathSql.Schemas;
using XPathSql.Translator.Sql;
using XPathSql.Views;

namespace XPathSql.Providers.Sqlite;

internal sealed class SqliteTableDdl(StoreSql sql) : TableDdl(sql, "main")
{
    public override bool IsRefusal(DbException error) =>
        error is SqliteException { SqliteErrorCode: raw.SQLITE_ERROR or raw.SQLITE_LOCKED or raw.SQLITE_CONSTRAINT };

    public override bool IsConflict(DbException error) => error is SqliteException { SqliteErrorCode: raw.SQLITE_CONSTRAINT };

    public override string AdviceOn(DbException error) =>
        error.Message.Contains("foreign key mismatch", StringComparison.Ordinal)
            ? " On SQLite a foreign key to this table must name a column that has a unique index, as in REFERENCES t (_id)."
            : "";

    /// <summary>The row id has three names, and the table's own columns may shadow up to two of them.</summary>
    public override (string Column, string Type) AddressOf(TableDefinition table, bool hasKey) =>
        (
            ((string[])["_rowid_", "rowid", "oid"]).First(name =>
                !table.Columns.Any(column => column.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
            ),
            "INTEGER"
        );

    public override string Readable(string value, ColumnDefinition column) => value;

    public override async Task ChangeColumnsAsync(TableDefinition old, TableDefinition table)
    {
        // Names are case-insensitive here, so columns are dropped before others are added.
        foreach (var column in old.Columns.Where(column => table.Find(column.Name) is null))
        {
            const string indexes =
                "SELECT DISTINCT i.name FROM pragma_index_list($1, 'main') AS i, pragma_index_info(i.name, 'main') AS c "
                + "WHERE c.name = $2";
            foreach (var index in await Sql.TextsAsync(indexes, table.Name, column.Name).ConfigureAwait(false))
                await RunAsync($"DROP INDEX {Identifier(index)}").ConfigureAwait(false);
            await RunAsync($"ALTER TABLE {Identifier(table.Name)} DROP COLUMN {SqlText.Quoted(column.Name)}")
                .ConfigureAwait(false);
        }
        foreach (var column in table.Columns.Where(column => old.Find(column.Name) is null))
            await RunAsync($"ALTER TABLE {Identifier(table.Name)} ADD COLUMN {Declared(column)}").ConfigureAwait(false);
        if (Retyped(old, table) is [_, ..] retyped)
            await RetypeAsync(old, retyped).ConfigureAwait(false);
    }

    protected override (string Sql, object?[] Values) Inspecting(string[] tables) =>
        (
            $"""
            WITH t AS (SELECT name, sql FROM sqlite_master WHERE type = 'table' AND name IN ({SqlList.Parameters(tables.Length)}))
            SELECT t.name, 'column', c.name, c.dflt_value FROM t CROSS JOIN pragma_table_info(t.name, 'main') AS c
            UNION ALL
            SELECT t.name, iif(i."unique", 'unique', 'index'), i.name, iif(i.partial, NULL, c.name)
            FROM t CROSS JOIN pragma_index_list(t.name, 'main') AS i CROSS JOIN pragma_index_info(i.name, 'main') AS c
            UNION ALL
            SELECT t.name, 'referrer', other.name, k."to"
            FROM sqlite_master AS other CROSS JOIN pragma_foreign_key_list(other.name, 'main') AS k CROSS JOIN t
            WHERE other.type = 'table' AND other.sql LIKE '%REFERENCES%' AND k."table" = t.name COLLATE NOCASE
            UNION ALL
            SELECT t.name, 'rule', '', NULL FROM sqlite_master AS o CROSS JOIN t
            WHERE o.type = 'trigger' AND o.tbl_name = t.name COLLATE NOCASE
            """,
            [.. tables]
        );

    /// <summary>SQLite keeps no list of what depends on what, so this goes by the words in each object's SQL.</summary>
    protected override async Task<List<string>> UsedAsync(TableDefinition table)
    {
        static bool Names(string text, string name) =>
            Regex.IsMatch(text, $@"(?<!\w){Regex.Escape(name)}(?!\w)", RegexOptions.IgnoreCase);
        var objects = await Sql.QueryVerbatimAsync(
                "SELECT name, sql FROM sqlite_master WHERE sql IS NOT NULL "
                    + "AND (type IN ('view', 'trigger') OR type = 'index' AND tbl_name = $1)",
                row => (Name: row.GetString(0), Sql: row.GetString(1)),
                table.Name
            )
            .ConfigureAwait(false);
        var users = objects.FindAll(each => !IsOwnIndex(table, each.Name) && Names(each.Sql, table.Name));
        return users.Count == 0
            ? []
            : [.. table.Columns.Select(column => column.Name).Where(column => users.Exists(each => Names(each.Sql, column))), ""];
    }

    protected override (string Sql, object?[] Values) Referring(TableDefinition table) =>
        (
            """
            SELECT other.name, iif(count(k."to") < count(*), 'true',
              printf('(%s) IN (SELECT %s FROM main."%w")',
                group_concat(printf('t."%w"', k."to")), group_concat(printf('"%w"', k."from")), other.name))
            FROM sqlite_master AS other CROSS JOIN pragma_foreign_key_list(other.name, 'main') AS k
            WHERE other.type = 'table' AND k."table" = $1 COLLATE NOCASE GROUP BY other.name, k.id
            """,
            [table.Name]
        );

    protected override Task AddKeyAsync(TableDefinition table, string column) =>
        RunAsync($"CREATE UNIQUE INDEX IF NOT EXISTS {IndexOn(table, column, KeyName(table))}");

    protected override Task DropKeyAsync(TableDefinition table) => RunAsync($"DROP INDEX IF EXISTS {Identifier(KeyName(table))}");

    protected override string IndexOn(TableDefinition table, string column, string index) =>
        $"{Identifier(index)} ON {SqlText.Quoted(table.Name)} ({SqlText.Quoted(column)})";

    /// <summary>
    /// SQLite cannot alter a column's type, and recreating the table would trigger the foreign keys that refer to it. But a type
    /// only decides how later values are stored. So this edits the table's SQL, as SQLite's page on ALTER TABLE describes. The
    /// caller then writes each value again.
    /// </summary>
    private async Task RetypeAsync(TableDefinition old, List<ColumnDefinition> columns)
    {
        const string row = "type = 'table' AND name = $1";
        var text = (await Sql.TextsAsync($"SELECT sql FROM sqlite_master WHERE {row}", old.Name).ConfigureAwait(false))[0];
        foreach (var column in columns)
        {
            var name = Regex.Escape(column.Name.Replace("\"", "\"\"", StringComparison.Ordinal));
            var declared = Regex.Matches(
                text,
                $@"(?<=[(,]\s*[""`\[]?{name}[""`\]]?\s+)(INTEGER|REAL|TEXT)\b",
                RegexOptions.IgnoreCase
            );
            text = declared is [var type]
                ? text[..type.Index] + TypeOf(column) + text[(type.Index + type.Length)..]
                : throw new StoreException(
                    $"the column {old.Name}.{column.Name} is not declared as it was made, so its type stays"
                );
        }

        // Dropping an index tells other connections that the schema has changed, and is refused while this one is reading.
        await RunAsync($"CREATE INDEX {IndexOn(old, TableDefinition.Document, "xpathsql retyping")} WHERE 0")
            .ConfigureAwait(false);
        await RunAsync($"DROP INDEX {Identifier("xpathsql retyping")}").ConfigureAwait(false);
        await RunAsync("PRAGMA writable_schema = ON").ConfigureAwait(false);
        try
        {
            await Sql.ExecuteVerbatimAsync($"UPDATE sqlite_master SET sql = $2 WHERE {row}", old.Name, text)
                .ConfigureAwait(false);
        }
        finally
        {
            await Sql
                .Database.With(CancellationToken.None)
                .ExecuteVerbatimAsync("PRAGMA writable_schema = RESET")
                .ConfigureAwait(false);
        }
    }
}
