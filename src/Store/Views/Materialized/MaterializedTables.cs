using System.Data.Common;
using XPathSql.Catalog;
using XPathSql.Databases;
using XPathSql.Querying;

namespace XPathSql.Views;

/// <summary>A store's materialized tables, within one transaction. To change any, that must exclude other writers.</summary>
internal sealed class MaterializedTables
{
    private readonly Dependents dependents;

    private MaterializedTables(
        Database database,
        StoreHeader header,
        TableDdl ddl,
        Dependents dependents,
        CancellationToken cancellationToken
    )
    {
        (Database, Header, Ddl, this.dependents, Token) = (database, header, ddl, dependents, cancellationToken);
        Catalog = new(database, header);
        Engine = new(database, header);
        Contents = new(database, Engine, ddl, cancellationToken);
    }

    public Database Database { get; }

    public StoreHeader Header { get; }

    public IReadOnlyList<TableGroup> Groups => dependents.Groups;

    /// <inheritdoc cref="Dependents.WhyKeysDoNotLast"/>
    public string? WhyKeysDoNotLast => dependents.WhyKeysDoNotLast;

    /// <summary>The records of replaced documents have got new keys, since they were too many to compare.</summary>
    public bool HasNewKeys { get; set; }

    public GroupCatalog Catalog { get; }

    public QueryEngine Engine { get; }

    public TableDdl Ddl { get; }

    public TableContents Contents { get; }

    public CancellationToken Token { get; }

    public static async Task<MaterializedTables> OpenAsync(
        Database database,
        StoreHeader header,
        CancellationToken cancellationToken
    ) =>
        await OpenAsync(
                database,
                header,
                await Dependents.ReadAsync(database, header, cancellationToken).ConfigureAwait(false),
                cancellationToken
            )
            .ConfigureAwait(false);

    /// <summary>Null for a store that has none, which takes one statement to learn.</summary>
    public static async Task<MaterializedTables?> FindAsync(
        Database database,
        StoreHeader header,
        CancellationToken cancellationToken
    ) =>
        await Dependents.ReadAsync(database, header, cancellationToken).ConfigureAwait(false) is { Groups: [_, ..] } dependents
            ? await OpenAsync(database, header, dependents, cancellationToken).ConfigureAwait(false)
            : null;

    public static async Task<MaterializedTables> OpenAsync(
        Database database,
        StoreHeader header,
        Dependents dependents,
        CancellationToken cancellationToken
    ) =>
        new(
            database,
            header,
            await TableDdl.ForAsync(database, header, cancellationToken).ConfigureAwait(false),
            dependents,
            cancellationToken
        );

    /// <summary>Runs work that reads the documents, as they are now in this transaction.</summary>
    public async Task<T> ReadingAsync<T>(Func<Task<T>> work)
    {
        var header = (await Engine.Catalog.RefreshAsync(Token).ConfigureAwait(false)).Header;
        return await Database.WithPlannerSettingsAsync(work, header.Distributed, Token).ConfigureAwait(false);
    }

    /// <summary>The name of a stored document.</summary>
    public async Task<string> NameOfAsync(long document) =>
        (
            await Database
                .QueryAsync("SELECT name FROM {document} WHERE id = $1", row => row.GetString(0), Token, document)
                .ConfigureAwait(false)
        ).FirstOrDefault("");

    /// <summary>The group of that name, if any. The name of one of its other tables is an error.</summary>
    public TableGroup? Named(string name) =>
        Groups.FirstOrDefault(group => group.Find(name) is not null) is { } owner && owner.Name != name
            ? throw new StoreException($"the table '{name}' is one of those that flatten made for '{owner.Name}'")
            : Groups.FirstOrDefault(group => group.Name == name);

    /// <summary>
    /// The tables of some groups. One that its user has dropped is left out, and must not stop the store from working.
    /// </summary>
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
    public async Task Naming(TableDefinition table, Task writing)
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
