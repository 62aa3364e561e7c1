using XPathSql.Catalog;
using XPathSql.Querying;
using XPathSql.Sessions;
using XPathSql.Tables;

namespace XPathSql.Flattening;

/// <summary>Turns records into related tables: surveys them, and lays out the tables that hold what it finds.</summary>
internal static class Flattener
{
    public static Task<IReadOnlyList<MaterializedTable>> RunAsync(
        StoreSession store,
        string name,
        QueryRequest request,
        CancellationToken cancellationToken
    ) => Materializer.MakeAsync(store, name, request, (tables, bound) => DefineAsync(tables, name, bound), cancellationToken);

    public static Task<IReadOnlyList<MaterializedTable>> ProposeAsync(
        StoreSession store,
        string name,
        QueryRequest request,
        CancellationToken cancellationToken
    )
    {
        var database = store.Database;
        Materializer.Validate(database, name, request);
        return database.ReadAsync<IReadOnlyList<MaterializedTable>>(
            async () =>
            {
                var header = await StoreHeader.ReadAsync(database, store.Schema, cancellationToken).ConfigureAwait(false);
                var tables = await MaterializedTables.OpenAsync(database, header, cancellationToken).ConfigureAwait(false);
                var group = await DefineAsync(
                        tables,
                        name,
                        await tables.Engine.Planner.BindAsync(request, cancellationToken).ConfigureAwait(false)
                    )
                    .ConfigureAwait(false);
                return [.. group.Tables.Select(table => Materializer.Describe(group, table, null))];
            },
            cancellationToken
        );
    }

    /// <summary>The layout's tables, under names that no other object has.</summary>
    public static async Task<TableGroup> LayOutAsync(
        MaterializedTables tables,
        FlatLayout layout,
        IReadOnlyList<ShapeNode> shape,
        TableGroup? earlier
    )
    {
        var own = await tables.Ddl.FindAsync(earlier?.Tables ?? []).ConfigureAwait(false);
        List<string> avoided =
        [
            .. tables.Groups.Where(group => group != earlier).SelectMany(group => group.Tables).Select(table => table.Name),
        ];
        while (true)
        {
            var (group, known) = (layout.Of(shape, avoided), avoided.Count);
            foreach (var some in group.Tables.Skip(1).Select(table => table.Name).Except(own).Chunk(Databases.SqlList.Longest))
                avoided.AddRange(
                    (await tables.Database.FindObjectsAsync(some, tables.Token).ConfigureAwait(false)).Except([.. avoided])
                );
            if (avoided.Count == known)
                return group;
        }
    }

    private static async Task<TableGroup> DefineAsync(MaterializedTables tables, string name, BoundRequest bound)
    {
        var (earlier, scope, records, survey) = (tables.Named(name), ExpressionScope.Of(bound), Records.Of(bound), new Survey());
        await survey
            .ReadAsync(tables.Engine, scope.Request(Shape.Content, records.Outermost, null), tables.Token)
            .ConfigureAwait(false);
        if (survey.Shape is not [_, ..] shape)
            throw new StoreException($"there is nothing to flatten: {bound.Main.Text} selects no node");

        // With the same prefixes, the same places have the same expressions, by which they keep their names.
        var namespaces = earlier?.Scope.Namespaces.ToDictionary() ?? [];
        foreach (var (prefix, uri) in scope.Namespaces)
            namespaces[prefix] = uri;
        FlatLayout layout = new(
            name,
            records,
            scope with
            {
                Namespaces = namespaces,
            },
            earlier?.Shape is null ? null : earlier,
            grows: false,
            tables.Database.Kind
        );
        return await LayOutAsync(tables, layout, shape, earlier).ConfigureAwait(false);
    }
}
