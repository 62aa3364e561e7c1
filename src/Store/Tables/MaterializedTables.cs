using XPathSql.Catalog;
using XPathSql.Databases;
using XPathSql.Querying;

namespace XPathSql.Tables;

/// <summary>A store's materialized tables, within one transaction. To change any, that must exclude other writers.</summary>
internal sealed class MaterializedTables
{
    private MaterializedTables(
        Database database,
        StoreHeader header,
        TableDdl ddl,
        List<TableGroup> groups,
        CancellationToken cancellationToken
    )
    {
        (Database, Ddl, Groups, Token) = (database, ddl, groups, cancellationToken);
        Catalog = new(database, header);
        Engine = new(database, header);
        Contents = new(database, Engine, ddl, cancellationToken);
        Change = new(database, ddl, Contents, cancellationToken);
    }

    public Database Database { get; }

    public IReadOnlyList<TableGroup> Groups { get; }

    public GroupCatalog Catalog { get; }

    public QueryEngine Engine { get; }

    public TableDdl Ddl { get; }

    public TableContents Contents { get; }

    public GroupChange Change { get; }

    public CancellationToken Token { get; }

    public static async Task<MaterializedTables> OpenAsync(
        Database database,
        StoreHeader header,
        CancellationToken cancellationToken
    ) =>
        await OpenAsync(
                database,
                header,
                await new GroupCatalog(database, header).ReadAsync(cancellationToken).ConfigureAwait(false),
                cancellationToken
            )
            .ConfigureAwait(false);

    /// <summary>Null for a store that has none, which takes one statement to learn.</summary>
    public static async Task<MaterializedTables?> FindAsync(
        Database database,
        StoreHeader header,
        CancellationToken cancellationToken
    ) =>
        await new GroupCatalog(database, header).ReadAsync(cancellationToken).ConfigureAwait(false) is [_, ..] groups
            ? await OpenAsync(database, header, groups, cancellationToken).ConfigureAwait(false)
            : null;

    /// <summary>Runs work that reads the documents, as they are now in this transaction.</summary>
    public async Task<T> ReadingAsync<T>(Func<Task<T>> work)
    {
        var header = (await Engine.Catalog.RefreshAsync(Token).ConfigureAwait(false)).Header;
        return await Database.WithPlannerSettingsAsync(work, header.Distributed, Token).ConfigureAwait(false);
    }

    /// <summary>The group of that name, if any. The name of one of its other tables is an error.</summary>
    public TableGroup? Named(string name) =>
        Groups.FirstOrDefault(group => group.Tables.Any(table => table.Name == name)) is { } owner && owner.Name != name
            ? throw new StoreException($"the table '{name}' is one of those that flatten made for '{owner.Name}'")
            : Groups.FirstOrDefault(group => group.Name == name);

    public async Task DropAsync(TableGroup group)
    {
        await Change.DropAsync(group).ConfigureAwait(false);
        await Catalog.DeleteAsync(group, Token).ConfigureAwait(false);
    }

    public static async Task<MaterializedTables> OpenAsync(
        Database database,
        StoreHeader header,
        List<TableGroup> groups,
        CancellationToken cancellationToken
    ) =>
        new(
            database,
            header,
            await TableDdl.ForAsync(database, header, cancellationToken).ConfigureAwait(false),
            groups,
            cancellationToken
        );
}
