using System.Data.Common;
using XPathSql.Catalog;
using XPathSql.Databases;
using XPathSql.Querying;
using XPathSql.Schemas;
using XPathSql.Translator;
using XPathSql.Translator.Sql;
using XPathSql.Translator.Statements;

namespace XPathSql.Views;

internal interface IViewServices
{
    ViewCatalog CreateViewCatalog(StoreSql sql, StoreHeader header);

    Task<TableDdl> CreateTableDdlAsync(StoreSql sql, StoreHeader header);
}

/// <summary>Creates and alters materialized tables. It keeps their rows, and whatever users have added to them.</summary>
internal abstract class TableDdl(StoreSql sql, string schema)
{
    /// <summary>What makes a subscriber follow a new table.</summary>
    public const string Resubscribing = "ALTER SUBSCRIPTION name REFRESH PUBLICATION;";

    /// <summary>The warning for a caller whose transaction stays open after tables were claimed; usually empty.</summary>
    public virtual string WarningUntilCommit => "";

    public string DocumentType => sql.Dialect.TypeName(SqlType.Integer);

    protected StoreSql Sql => sql;

    /// <summary>The columns that lack their index, the key included.</summary>
    public static IEnumerable<string> Unindexed(TableDefinition table, TableFacts facts) =>
        table
            .Indexes.Prepend(table.Key())
            .Append(TableDefinition.Document)
            .OfType<string>()
            .Distinct()
            .Where(column => !facts.Indexes.ContainsKey(column == table.Key() ? KeyName(table) : IndexName(table, column)));

    public static bool IsOwnIndex(TableDefinition table, string index) =>
        index == KeyName(table)
        || table.Indexes.Append(TableDefinition.Document).Any(column => index == IndexName(table, column));

    /// <summary>Qualifies a table or an index. They are all in the store's database schema, whatever the search path.</summary>
    public string Identifier(string name) => $"{schema}.{SqlText.Quoted(name)}";

    public string TypeOf(ColumnDefinition column) => sql.Dialect.TypeName(BoundRequest.CellTypeOf(column.Type).AsSql());

    /// <summary>
    /// Reads the facts of the tables that exist. A user's own table of the same name lacks the document column, and is left out.
    /// </summary>
    public async Task<Dictionary<string, TableFacts>> InspectAsync(IEnumerable<TableDefinition> tables)
    {
        Dictionary<string, TableFacts> found = [];
        foreach (var some in tables.Select(table => table.Name).Chunk(SqlList.Longest))
        {
            var (text, values) = Inspecting(some);
            await sql.QueryVerbatimAsync(text, Note, values).ConfigureAwait(false);
        }
        return found.Where(table => table.Value.Columns.ContainsKey(TableDefinition.Document)).ToDictionary();

        bool Note(RowReader row)
        {
            var (table, kind, name, column) = (row.GetString(0), row.GetString(1), row.GetString(2), row.TextOrNull(3));
            var facts = found.TryGetValue(table, out var known) ? known : found[table] = new();
            if (kind == "column")
                facts.Columns.Add(name, column);
            else if (kind == "referrer")
                facts.Referrers.Add((name, column));
            else if (kind is "index" or "unique" && !facts.Indexes.TryAdd(name, (kind == "unique", [column])))
                facts.Indexes[name].Columns.Add(column);
            facts.HasRules |= kind == "rule";
            facts.CanUpdate &= kind != "no update";
            facts.IsUnderPolicy |= kind == "policy";
            return true;
        }
    }

    /// <summary>
    /// For each foreign key to a table: the referring table's name, as in <see cref="TableFacts.Referrers"/>, and the condition
    /// that it refers to the row <c>t</c>. The condition is true where this role cannot tell.
    /// </summary>
    public Task<List<(string Table, string Condition)>> ReferencesAsync(TableDefinition table)
    {
        var (text, values) = Referring(table);
        return sql.QueryVerbatimAsync(text, row => (row.GetString(0), row.GetString(1)), values);
    }

    /// <summary>
    /// The columns that a view, trigger, index, policy or foreign key of the user's depends on. Null if nothing of theirs depends
    /// on the table at all.
    /// </summary>
    public async Task<HashSet<string>?> InUseAsync(TableDefinition table, TableFacts facts)
    {
        var used = await UsedAsync(table).ConfigureAwait(false);
        return used.Count > 0 || facts.IsBuiltOn(table) ? [.. used, .. facts.Referrers.Select(each => each.Column ?? "")] : null;
    }

    /// <summary>Advice to add to an error from writing a table; usually empty.</summary>
    public virtual string AdviceOn(DbException error) => "";

    /// <summary>Those of the names that a new table cannot have.</summary>
    public virtual Task<List<string>> TakenAsync(string[] names) => sql.FindObjectsAsync(names);

    /// <summary>Whether the database declined a statement, and the transaction can go on.</summary>
    public abstract bool IsRefusal(DbException error);

    /// <summary>Whether the database declined a row because of a constraint, a trigger or the row's size.</summary>
    public abstract bool IsConflict(DbException error);

    /// <summary>The column by which a statement finds one row again, and its type.</summary>
    public abstract (string Column, string Type) AddressOf(TableDefinition table, bool hasKey);

    /// <summary>That column in a form that the driver reads.</summary>
    public virtual string ReadableAddress(TableDefinition table, bool hasKey) => AddressOf(table, hasKey).Column;

    /// <summary>A column's value in a form that the driver reads whole, and that a cast gives back.</summary>
    public abstract string Readable(string value, ColumnDefinition column);

    /// <summary>The clause that ends a query so that the addresses of its rows stay valid.</summary>
    public virtual string KeepingAddresses(bool hasKey) => "";

    /// <summary>Locks the tables for this transaction, without ever making a reader fail. See <see cref="LockRetry"/>.</summary>
    /// <param name="tables">The tables that will be altered or dropped.</param>
    /// <param name="retypes">Whether any column gets another type.</param>
    public virtual Task ClaimAsync(IReadOnlyList<string> tables, bool retypes) => Task.CompletedTask;

    /// <summary>Call it as late as possible in a transaction that has claimed tables. Like a claim, it may be blocked.</summary>
    public virtual Task ConfirmAsync() => Task.CompletedTask;

    /// <summary>The SQL that a subscriber must run to follow a change; null if none of the tables is published.</summary>
    public virtual Task<string?> SubscribersScriptAsync(TableGroup? before, TableGroup after) => Task.FromResult<string?>(null);

    /// <summary>Creates the table without its indexes, which are faster to build after the rows are in.</summary>
    public virtual Task CreateAsync(TableDefinition table) => RunAsync(Creating(table));

    /// <summary>Gives a new table its owner, grants and policies. Returns a warning for the user, if there is one.</summary>
    public virtual Task<string?> AdoptAsync(TableGroup group, TableDefinition table) => Task.FromResult<string?>(null);

    /// <summary>Adds, drops and retypes columns. A retyped column keeps its values as far as they can be converted.</summary>
    public abstract Task ChangeColumnsAsync(TableDefinition old, TableDefinition table);

    /// <summary>The columns that the database must give another type.</summary>
    public List<ColumnDefinition> Retyped(TableDefinition old, TableDefinition table) =>
        [.. table.Columns.Where(column => old.Find(column.Name) is { } before && TypeOf(before) != TypeOf(column))];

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
    public async Task AddIndexesAsync(TableDefinition table, TableFacts facts)
    {
        foreach (var column in Unindexed(table, facts))
            await (
                column == table.Key()
                    ? AddKeyAsync(table, column)
                    : RunAsync($"CREATE INDEX IF NOT EXISTS {IndexOn(table, column, IndexName(table, column))}")
            ).ConfigureAwait(false);
    }

    /// <summary>Updates the planner's statistics for a table that has just been filled.</summary>
    public virtual Task AnalyzeAsync(TableDefinition table) => Task.CompletedTask;

    public Task DropAsync(string table) => RunAsync($"DROP TABLE {Identifier(table)}");

    protected static string KeyName(TableDefinition table) => IndexName(table, "");

    /// <summary>
    /// A query with a row for each fact about the tables: the table, the kind of fact, the object's name, and a column. See <see
    /// cref="InspectAsync"/> for the kinds.
    /// </summary>
    protected abstract (string Sql, object?[] Values) Inspecting(string[] tables);

    /// <summary>The columns that the user's objects depend on. An empty name stands for the whole table.</summary>
    protected abstract Task<List<string>> UsedAsync(TableDefinition table);

    /// <summary>The query for <see cref="ReferencesAsync"/>.</summary>
    protected abstract (string Sql, object?[] Values) Referring(TableDefinition table);

    protected abstract Task AddKeyAsync(TableDefinition table, string column);

    protected abstract Task DropKeyAsync(TableDefinition table);

    /// <summary>What follows <c>CREATE INDEX</c>.</summary>
    protected abstract string IndexOn(TableDefinition table, string column, string index);

    protected string Creating(TableDefinition table) =>
        $"CREATE TABLE {Identifier(table.Name)} ({string.Join(", ", table.Columns.Select(Declared))}, "
        + $"{TableDefinition.Document} {DocumentType} NOT NULL)";

    protected string Declared(ColumnDefinition column) => $"{SqlText.Quoted(column.Name)} {TypeOf(column)}";

    protected Task RunAsync(string text) => sql.ExecuteVerbatimAsync(text);

    /// <summary>The hash avoids clashes with users' names, and between table and column names that join alike.</summary>
    private static string IndexName(TableDefinition table, string column) =>
        SqlNames.Cut($"{table.Name}_{(column.Length == 0 ? "key" : column)}", SqlNames.Longest - 9)
        + $"_{ValueHash.Of($"{table.Name}\0{column}"):x8}";
}
