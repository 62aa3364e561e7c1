using XPathSql.Catalog;
using XPathSql.Databases;
using XPathSql.Querying;
using XPathSql.Sessions;

namespace XPathSql.Tables;

/// <summary>Makes a group of tables, or makes it again, in one transaction.</summary>
internal static class Materializer
{
    /// <summary>The names that PostgreSQL has for hidden columns of every table.</summary>
    public static readonly string[] SystemColumns = ["tableoid", "xmin", "cmin", "xmax", "cmax", "ctid"];

    public static async Task<MaterializedTable> MakeViewAsync(
        StoreSession store,
        string name,
        QueryRequest request,
        string[] indexes,
        CancellationToken cancellationToken
    )
    {
        string[] reserved = [TableDefinition.Document, .. store.Database is PostgresDatabase ? SystemColumns : []];
        if (
            request.Columns.FirstOrDefault(column => reserved.Contains(column.Name, StringComparer.OrdinalIgnoreCase)) is
            { } clash
        )
            throw new ArgumentException($"a materialized view has a column named '{clash.Name}' of its own; choose another name");
        indexes = [.. indexes.Select(index => request.Columns[request.IndexOf(index, "index")].Name).Distinct()];

        Task<TableGroup> Define(MaterializedTables tables, BoundRequest bound)
        {
            var columns = request.Columns.Zip(
                bound.Columns,
                (column, value) =>
                    new ColumnDefinition(
                        column.Name,
                        column.XPath.Trim(),
                        BoundRequest.TypeOf(column, value),
                        column.Separator,
                        column.IsDocumentName
                    )
            );
            return Task.FromResult(
                new TableGroup(name, ExpressionScope.Of(bound), [new(name, request.XPath, [.. columns], indexes)])
            );
        }

        return (await MakeAsync(store, name, request, Define, cancellationToken).ConfigureAwait(false))[0];
    }

    /// <summary>Tables whose definition stays the same are compared with the documents, and mended where they differ.</summary>
    public static Task<IReadOnlyList<MaterializedTable>> MakeAsync(
        StoreSession store,
        string name,
        QueryRequest request,
        Func<MaterializedTables, BoundRequest, Task<TableGroup>> define,
        CancellationToken cancellationToken
    )
    {
        var database = store.Database;
        Validate(database, name, request);
        return database.WriteAsync<IReadOnlyList<MaterializedTable>>(
            async _ =>
            {
                var storeLock = await StoreLock.BeginAsync(database, store.Schema, cancellationToken).ConfigureAwait(false);
                new GroupCatalog(database, storeLock.Header).RequireFormat();
                await storeLock.TakeForTablesAsync(cancellationToken).ConfigureAwait(false);
                await RequireAllDocumentsAsync(database, cancellationToken).ConfigureAwait(false);
                var tables = await MaterializedTables
                    .OpenAsync(database, storeLock.Header, cancellationToken)
                    .ConfigureAwait(false);
                await tables.Contents.RequireLatestAsync().ConfigureAwait(false);
                var before = tables.Named(name);
                if (before is null)
                    await ViewCatalog
                        .ChangeAsync(database, views => views.TryDropAsync(name, cancellationToken), cancellationToken)
                        .ConfigureAwait(false);
                return await tables.ReadingAsync(() => ApplyAsync(tables, before)).ConfigureAwait(false);
            },
            cancellationToken
        );

        async Task<List<MaterializedTable>> ApplyAsync(MaterializedTables tables, TableGroup? before)
        {
            var group = await define(
                    tables,
                    await tables.Engine.Planner.BindAsync(request, cancellationToken).ConfigureAwait(false)
                )
                .ConfigureAwait(false);
            var filled = await tables.Change.ApplyAsync(before, group, (_, _) => false).ConfigureAwait(false);
            await tables.Catalog.SaveAsync(group, cancellationToken).ConfigureAwait(false);
            List<MaterializedTable> made = [];
            foreach (var table in group.Tables)
            {
                if (!filled.Contains(table.Name))
                    await MendAsync(tables, group, table).ConfigureAwait(false);
                made.Add(Describe(group, table, await tables.Contents.CountAsync(table).ConfigureAwait(false)));
            }

            return made;
        }
    }

    public static void Validate(Database database, string name, QueryRequest request)
    {
        ViewCatalog.Validate(database, name, request.Columns);
        if (request.Options is not { Limit: null, Offset: 0, OrderBy: null or [] })
            throw new ArgumentException(
                "a materialized table has all its rows and no order, so it takes no limit, offset or ordering"
            );
        if (request.Options.Documents is not null)
            throw new ArgumentException("a materialized table cannot follow a set of documents; give it a DocumentPattern");
    }

    public static async Task RequireAllDocumentsAsync(Database database, CancellationToken cancellationToken)
    {
        if (await database.UnderPolicyAsync(["document", "node"], cancellationToken).ConfigureAwait(false) is [_, ..])
            throw new StoreException(
                "a row-level policy hides part of the store from this role, which so cannot fill a table from it"
            );
    }

    public static MaterializedTable Describe(TableGroup group, TableDefinition table, long? rows) =>
        new(table.Name, table.XPath)
        {
            Columns = [.. table.Columns.Select(column => column.ToColumn())],
            Indexes = table.Indexes,
            Namespaces = group.Scope.Namespaces,
            Rows = rows,
        };

    private static async Task MendAsync(MaterializedTables tables, TableGroup group, TableDefinition table)
    {
        var wrong = await tables.Contents.CompareAsync(group.Scope, table).ConfigureAwait(false);
        await tables.Contents.ClearAsync(table, wrong).ConfigureAwait(false);
        await tables.Contents.FillAsync(group.Scope, table, wrong).ConfigureAwait(false);
        await tables.Ddl.AddIndexesAsync(table).ConfigureAwait(false);
    }
}
