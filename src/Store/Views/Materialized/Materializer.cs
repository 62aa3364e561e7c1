using XPathSql.Catalog;
using XPathSql.Databases;
using XPathSql.Querying;
using XPathSql.Storage;

namespace XPathSql.Views;

/// <summary>The definition of a group of tables, with warnings for the user.</summary>
internal sealed record Layout(TableGroup Group, IReadOnlyList<string> Remarks);

/// <summary>Makes a group of tables, or makes it again, in one transaction.</summary>
internal static class Materializer
{
    public static async Task<MaterializedTable> MakeViewAsync(
        StoreSql sql,
        QueryEngine engine,
        string name,
        QueryRequest request,
        string[] indexes
    )
    {
        string[] reserved = [TableDefinition.Document, .. sql.Provider.SystemColumns];
        var taken = reserved.Concat(request.Columns.Select(column => column.Name)).ToHashSet(StringComparer.OrdinalIgnoreCase);
        List<string> remarks = [];

        // A column named after its node, as an inferred one is, can be renamed. Any other name was the user's choice.
        XPathColumn Renamed(XPathColumn column)
        {
            if (!reserved.Contains(column.Name, StringComparer.OrdinalIgnoreCase))
                return column;
            var clash = $"a materialized view has a column named '{column.Name}' of its own";
            if (!column.XPath.Contains(column.Name, StringComparison.Ordinal))
                throw new ArgumentException($"{clash}; choose another name");
            column = column with { Name = SqlNames.Take([column.Name], taken) };
            remarks.Add($"{clash}, so {column.XPath} is in '{column.Name}'");
            return column;
        }

        var indexed = indexes.Select(index => request.IndexOf(index, "index")).Distinct().ToList();
        request = request with { Columns = [.. request.Columns.Select(Renamed)] };
        indexes = [.. indexed.Select(index => request.Columns[index].Name)];

        Task<Layout> Define(MaterializedTables tables, BoundRequest bound)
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
                new Layout(new(name, ExpressionScope.Of(bound), [new(name, request.XPath, [.. columns], indexes)]), remarks)
            );
        }

        return (await MakeAsync(sql, engine, name, request, Define).ConfigureAwait(false))[0];
    }

    /// <summary>If the definition is unchanged, the rows are only compared with the documents and corrected.</summary>
    public static async Task<IReadOnlyList<MaterializedTable>> MakeAsync(
        StoreSql sql,
        QueryEngine engine,
        string name,
        QueryRequest request,
        Func<MaterializedTables, BoundRequest, Task<Layout>> define
    )
    {
        var tell = request.Options.OnHint;
        Validate(sql, name, request);
        var made =
            await sql.ReadAsync(FindUnchangedAsync, Access.FullScan).ConfigureAwait(false)
            ?? await sql.WriteAsync(WriteAsync).ConfigureAwait(false);
        foreach (var warning in made[0].Warnings)
            tell?.Invoke(warning);
        return made;

        async Task<Layout> DefineAsync(MaterializedTables tables)
        {
            var bound = await tables.Engine.Planner.BindAsync(request, sql.Token).ConfigureAwait(false);

            // If this runs again, it must not repeat the hints.
            request = request with
            {
                Options = request.Options with { OnHint = null },
            };
            return await define(tables, bound).ConfigureAwait(false);
        }

        // An application may call this at every start. Up-to-date tables are only read, so that no load has to wait.
        async Task<List<MaterializedTable>?> FindUnchangedAsync()
        {
            var header = await StoreHeader.ReadAsync(sql, engine.Schema).ConfigureAwait(false);
            var tables = await MaterializedTables.FindAsync(sql, header).ConfigureAwait(false);
            if (header.Distributed || tables?.Named(name) is not { Lacking: null } before)
                return null;
            await new DocumentTable(sql).RequireAllVisibleAsync().ConfigureAwait(false);
            return await tables
                .ReadingAsync(async () =>
                {
                    var layout = await DefineAsync(tables).ConfigureAwait(false);
                    return await IsInStepAsync(tables, before, layout.Group).ConfigureAwait(false)
                        ? await DescribeAsync(tables, layout).ConfigureAwait(false)
                        : null;
                })
                .ConfigureAwait(false);
        }

        async Task<List<MaterializedTable>> WriteAsync(Transaction transaction)
        {
            var storeLock = await StoreLock.BeginAsync(sql, engine.Schema).ConfigureAwait(false);
            new GroupCatalog(sql, storeLock.Header).RequireFormat();
            return await LockRetry.OrFailAsync(sql, storeLock, AttemptAsync).ConfigureAwait(false);

            async Task<List<MaterializedTable>> AttemptAsync()
            {
                await storeLock.TakeForTablesAsync().ConfigureAwait(false);
                await new DocumentTable(sql).RequireAllVisibleAsync().ConfigureAwait(false);
                var tables = await MaterializedTables.OpenAsync(sql, storeLock.Header).ConfigureAwait(false);
                await tables.Contents.RequireLatestAsync().ConfigureAwait(false);
                var before = tables.Named(name);
                if (before is null)
                    await ViewCatalog.ChangeAsync(sql, views => views.TryDropAsync(name)).ConfigureAwait(false);
                var result = await tables.ReadingAsync(() => ApplyAsync(tables, before, transaction.IsOwn)).ConfigureAwait(false);
                await tables.Ddl.ConfirmAsync().ConfigureAwait(false);
                return result;
            }
        }

        async Task<List<MaterializedTable>> ApplyAsync(MaterializedTables tables, TableGroup? before, bool commitsNext)
        {
            var (group, remarks) = await DefineAsync(tables).ConfigureAwait(false);
            GroupChange change = new(tables);
            await change.ApplyAsync(before, group, isCurrent: (_, _) => false, leftOut: []).ConfigureAwait(false);
            await tables.Catalog.SaveAsync(group).ConfigureAwait(false);
            List<string> warnings = [.. remarks, .. change.Warnings];
            if (await tables.Ddl.SubscribersScriptAsync(before, group).ConfigureAwait(false) is { } script)
                warnings.Add(
                    $"'{name}' is published. Each subscriber stops unless it has run: {script} "
                        + $"Then run there: {TableDdl.Resubscribing}"
                );
            if (!commitsNext && tables.Ddl.WarningUntilCommit is [_, ..] warning)
                warnings.Add(warning.Trim());
            return await DescribeAsync(tables, new(group, warnings)).ConfigureAwait(false);
        }
    }

    public static void Validate(StoreSql sql, string name, QueryRequest request)
    {
        ViewCatalog.Validate(sql, name, request.Columns);
        if (request.Options is not { Limit: null, Offset: 0, OrderBy: null or [] })
            throw new ArgumentException(
                "a materialized table has all its rows and no order, so it takes no limit, offset or ordering"
            );
        if (request.Options.Documents is not null)
            throw new ArgumentException("a materialized table cannot follow a set of documents; give it a DocumentPattern");
    }

    public static MaterializedTable Describe(Layout layout, TableDefinition table, long? rows) =>
        new(table.Name, table.XPath)
        {
            Columns = [.. table.Columns.Select(column => column.ToColumn())],
            Indexes = table.Indexes,
            Namespaces = layout.Group.Scope.Namespaces,
            Rows = rows,
            Warnings = table.Name == layout.Group.Name ? layout.Remarks : [],
        };

    private static async Task<List<MaterializedTable>> DescribeAsync(MaterializedTables tables, Layout layout)
    {
        var mismatches = await TypeMismatches.OfTableAsync(tables, layout.Group, null).ConfigureAwait(false);
        layout = layout with { Remarks = [.. layout.Remarks, .. mismatches.Select(TypeMismatches.AsHint)] };
        List<MaterializedTable> made = [];
        foreach (var table in layout.Group.Tables)
            made.Add(Describe(layout, table, await tables.Contents.CountAsync(table).ConfigureAwait(false)));
        return made;
    }

    private static async Task<bool> IsInStepAsync(MaterializedTables tables, TableGroup before, TableGroup after)
    {
        var present = before.ToJson() == after.ToJson() ? await tables.PresentAsync([before]).ConfigureAwait(false) : [];
        if (present.Count < after.Tables.Count || present.Exists(each => TableDdl.Unindexed(each.Table, each.Facts).Any()))
            return false;
        foreach (var table in after.Tables)
        {
            if (await tables.Contents.CompareAsync(after.Scope, table).ConfigureAwait(false) is [_, ..])
                return false;
        }
        return true;
    }
}
