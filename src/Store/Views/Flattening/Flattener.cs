using XPathSql.Catalog;
using XPathSql.Databases;
using XPathSql.Querying;
using XPathSql.Schemas;
using XPathSql.Translator.Statements;

namespace XPathSql.Views;

/// <summary>Turns records into related tables: surveys them, and lays out the tables that hold what it finds.</summary>
internal static class Flattener
{
    public static Task<IReadOnlyList<MaterializedTable>> RunAsync(
        StoreSql sql,
        QueryEngine engine,
        string name,
        QueryRequest request
    ) => Materializer.MakeAsync(sql, engine, name, request, (tables, bound) => DefineAsync(tables, name, bound));

    public static Task<IReadOnlyList<MaterializedTable>> ProposeAsync(
        StoreSql sql,
        QueryEngine engine,
        string name,
        QueryRequest request
    )
    {
        Materializer.Validate(sql, name, request);
        return sql.ReadAsync<IReadOnlyList<MaterializedTable>>(async () =>
        {
            var header = await StoreHeader.ReadAsync(sql, engine.Schema).ConfigureAwait(false);
            var tables = await MaterializedTables.OpenAsync(sql, header).ConfigureAwait(false);
            var bound = await tables.Engine.Planner.BindAsync(request, sql.Token).ConfigureAwait(false);
            var layout = await DefineAsync(tables, name, bound).ConfigureAwait(false);
            foreach (var remark in layout.Remarks)
                request.Options.OnHint?.Invoke(remark);
            return [.. layout.Group.Tables.Select(table => Materializer.Describe(layout, table, null))];
        });
    }

    /// <summary>Lays out the tables, again and again until none has the name of another object in the database.</summary>
    public static async Task<TableGroup> LayOutAsync(
        MaterializedTables tables,
        FlatLayout layout,
        IReadOnlyList<ShapeNode> shape,
        TableGroup? earlier
    )
    {
        var own = await tables.Ddl.InspectAsync(earlier?.Tables ?? []).ConfigureAwait(false);
        List<string> UsersColumns(TableDefinition table) => own.GetValueOrDefault(table.Name)?.UsersColumns(table) ?? [];
        List<string> avoided =
        [
            .. tables.Groups.Where(group => group != earlier).SelectMany(group => group.Tables).Select(table => table.Name),
        ];
        while (true)
        {
            var (group, known) = (layout.Of(shape, avoided, UsersColumns), avoided.Count);
            foreach (var some in group.Tables.Skip(1).Select(table => table.Name).Except(own.Keys).Chunk(SqlList.Longest))
                avoided.AddRange((await tables.Ddl.TakenAsync(some).ConfigureAwait(false)).Except([.. avoided]));
            if (avoided.Count == known)
                return group;
        }
    }

    private static async Task<Layout> DefineAsync(MaterializedTables tables, string name, BoundRequest bound)
    {
        var (earlier, scope, records, survey) = (tables.Named(name), ExpressionScope.Of(bound), Records.Of(bound), new Survey());
        await survey
            .ReadAsync(tables.Engine, scope.Request(StatementKind.Content, records.Outermost, null), tables.Token)
            .ConfigureAwait(false);
        if (survey.Shape is not [_, ..] shape)
            throw new StoreException($"there is nothing to flatten: {bound.Main.Text} selects no node");

        // Columns and tables are matched by their XPath, so with the same prefixes they keep their names.
        var namespaces = earlier?.Scope.Namespaces.ToDictionary() ?? [];
        foreach (var (prefix, uri) in scope.Namespaces)
            namespaces[prefix] = uri;
        scope = scope with { Namespaces = namespaces };
        FlatLayout layout = new(name, records, scope, earlier?.Shape is null ? null : earlier, grows: false, tables.Sql.Provider);

        // Tables in use are kept only if the records are the same. Otherwise the caller reports the user's objects that are in
        // the way.
        foreach (
            var (group, table, facts, _) in earlier?.Tables[0].XPath == records.Start
                ? await tables.PresentAsync([earlier]).ConfigureAwait(false)
                : []
        )
        {
            if (await tables.Ddl.InUseAsync(table, facts).ConfigureAwait(false) is not { } columns)
                continue;
            layout.InUse[table.Name] = columns;
            for (var above = group.ParentOf(table); above is not null; above = group.ParentOf(above))
                layout.InUse.TryAdd(above.Name, []);
        }
        try
        {
            return new(await LayOutAsync(tables, layout, shape, earlier).ConfigureAwait(false), layout.Remarks);
        }
        catch (LayoutLimitException limit)
        {
            throw new StoreException(
                $"{bound.Main.Text} cannot be flattened: {limit.Message}; "
                    + "choose records that hold less, or make views of the values that you need"
            );
        }
    }
}
