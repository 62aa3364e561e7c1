using System.Data.Common;
using XPathSql.Catalog;
using XPathSql.Databases;
using XPathSql.Querying;

namespace XPathSql.Views;

/// <summary>A store's materialized tables, within one transaction. Changing them requires excluding other writers.</summary>
internal sealed class MaterializedTables
{
    private readonly Dependents dependents;

    private MaterializedTables(StoreSql sql, StoreHeader header, TableDdl ddl, Dependents dependents)
    {
        (Sql, Header, Ddl, this.dependents) = (sql, header, ddl, dependents);
        Catalog = new(sql, header);
        Engine = new(sql.Database, header);
        Contents = new(sql, Engine, ddl);
    }

    public StoreSql Sql { get; }

    public StoreHeader Header { get; }

    public IReadOnlyList<TableGroup> Groups => dependents.Groups;

    /// <inheritdoc cref="Dependents.WhyKeysDoNotLast"/>
    public string? WhyKeysDoNotLast => dependents.WhyKeysDoNotLast;

    /// <summary>The records of replaced documents got new keys, since there were too many to compare.</summary>
    public bool HasNewKeys { get; set; }

    /// <summary>For the tables that have no key, which node each row stood for before an update.</summary>
    public IReadOnlyList<RowNodes> RowsBefore { get; set; } = [];

    public GroupCatalog Catalog { get; }

    public QueryEngine Engine { get; }

    public TableDdl Ddl { get; }

    public TableContents Contents { get; }

    public CancellationToken Token => Sql.Token;

    public static async Task<MaterializedTables> OpenAsync(StoreSql sql, StoreHeader header) =>
        await OpenAsync(sql, header, await Dependents.ReadAsync(sql, header).ConfigureAwait(false)).ConfigureAwait(false);

    /// <summary>Null for a store with no materialized tables. Finding that out takes one statement.</summary>
    public static async Task<MaterializedTables?> FindAsync(StoreSql sql, StoreHeader header) =>
        await Dependents.ReadAsync(sql, header).ConfigureAwait(false) is { Groups: [_, ..] } dependents
            ? await OpenAsync(sql, header, dependents).ConfigureAwait(false)
            : null;

    public static async Task<MaterializedTables> OpenAsync(StoreSql sql, StoreHeader header, Dependents dependents) =>
        new(sql, header, await sql.Services<IViewServices>().CreateTableDdlAsync(sql, header).ConfigureAwait(false), dependents);

    /// <summary>Runs work that reads the documents, as they are now in this transaction.</summary>
    public async Task<T> ReadingAsync<T>(Func<Task<T>> work)
    {
        var header = (await Engine.Catalog.RefreshAsync(Token).ConfigureAwait(false)).Header;
        return await Sql.Database.WithPlannerSettingsAsync(work, header.Distributed, Token).ConfigureAwait(false);
    }

    /// <summary>The name of a stored document.</summary>
    public async Task<string> NameOfAsync(long document) =>
        (
            await Sql.QueryAsync("SELECT name FROM {document} WHERE id = $1", row => row.GetString(0), document)
                .ConfigureAwait(false)
        ).FirstOrDefault("");

    /// <summary>The group of this name, if any. Throws if the name is that of a further table in some group.</summary>
    public TableGroup? Named(string name) =>
        Groups.FirstOrDefault(group => group.Find(name) is not null) is { } owner && owner.Name != name
            ? throw new StoreException($"the table '{name}' is one of those that flatten made for '{owner.Name}'")
            : Groups.FirstOrDefault(group => group.Name == name);

    /// <summary>The groups' tables that exist. A table that the user has dropped must not stop the store from working.</summary>
    public async Task<List<UpkeepTarget>> PresentAsync(IReadOnlyList<TableGroup> groups)
    {
        var present = await Ddl.InspectAsync(groups.SelectMany(group => group.Tables)).ConfigureAwait(false);
        return
        [
            .. from @group in groups
            from table in @group.Tables
            where present.ContainsKey(table.Name)
            select new UpkeepTarget(@group, table, present[table.Name], table),
        ];
    }

    /// <summary>Awaits a write to a table. If the database declines a row, the error names the table and is a conflict.</summary>
    public async Task WithTableName(TableDefinition table, Task writing)
    {
        try
        {
            await writing.ConfigureAwait(false);
        }
        catch (StoreException error)
            when (error.InnerException is DbException cause && (Ddl.IsConflict(cause) || Ddl.AdviceOn(cause) != ""))
        {
            throw new StoreException($"the table '{table.Name}' refuses the change: {error.Message}{Ddl.AdviceOn(cause)}", cause)
            {
                Code = ErrorCode.Conflict,
            };
        }
    }
}
