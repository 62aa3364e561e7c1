using XPathSql.Catalog;
using XPathSql.Databases;
using XPathSql.Querying;
using XPathSql.Schemas.Rows;
using XPathSql.Storage;
using XPathSql.Translator;
using XPathSql.Translator.Binding;
using XPathSql.Translator.Statements;

namespace XPathSql.Views;

/// <summary>Warns of new documents that give a view no row only because of their namespaces.</summary>
internal static class NamespaceMisses
{
    private const int FirstFormat = 2;

    /// <summary>Stores the XPath that selects a plain view's rows. A materialized view has that in its definition.</summary>
    public static Task RecordAsync(StoreSql sql, StoreHeader header, string view, BoundRequest bound) =>
        header.Format < FirstFormat
            ? Task.CompletedTask
            : sql.ExecuteAsync(
                "UPDATE {view} SET source = $1"
                    + (header.Format >= KeyTable.FirstFormat ? ", old_keys = false" : "")
                    + " WHERE name = $2",
                new TableGroup(view, ExpressionScope.Of(bound), [new(view, bound.Request.XPath, [], [])]).ToJson(),
                view
            );

    /// <summary>
    /// The documents are queried only if one of their <paramref name="names"/> is a name that a view uses, but in another
    /// namespace.
    /// </summary>
    public static async Task<List<LoadWarning>> FindAsync(
        StoreSql sql,
        StoreHeader header,
        List<TableGroup> views,
        IEnumerable<CatalogName> names,
        IReadOnlyList<long> documents
    )
    {
        List<LoadWarning> warnings = [];

        foreach (var view in views.Where(view => !view.Scope.IgnoreNamespaces && documents.Count > 0))
        {
            var xpath = view.Tables[0].XPath;
            var tests = view
                .Scope.Bind(xpath)
                .Main.Names.Select(use => use.Test)
                .Where(test => test.Uri is not null)
                .ToLookup(test => test.LocalName, test => test.Uri);
            if (
                !names.Any(name =>
                    name.Kind is NodeKind.Element or NodeKind.Attribute
                    && tests[name.Name.LocalName] is var uris
                    && uris.Any()
                    && !uris.Contains(name.Name.Uri)
                )
            )
                continue;

            var engine = new QueryEngine(sql.Database, header);
            foreach (var some in documents.Chunk(TableContents.DocumentsPerStatement))
            {
                Task<List<string>> AskAsync(ExpressionScope scope) =>
                    WithRowsAsync(engine, scope.Request(StatementKind.Content, xpath, some), sql.Token);
                var found = await AskAsync(view.Scope).ConfigureAwait(false);
                var alike = await AskAsync(view.Scope with { IgnoreNamespaces = true }).ConfigureAwait(false);
                var message =
                    $"The view '{view.Name}' has no row for it, only because of its namespace. "
                    + $"To take it in, make the view again with {ApiName.Of("QueryOptions.IgnoreNamespaces")}.";
                warnings.AddRange(alike.Except(found).Select(name => new LoadWarning { Document = name, Message = message }));
            }
        }

        return warnings;
    }

    private static async Task<List<string>> WithRowsAsync(
        QueryEngine engine,
        QueryRequest rows,
        CancellationToken cancellationToken
    )
    {
        var query = await engine.StartAsync(rows with { Scalar = XPathType.Boolean }, cancellationToken).ConfigureAwait(false);
        await using var closing = query.ConfigureAwait(false);
        List<string> names = [];
        while (await query.ReadAsync().ConfigureAwait(false))
        {
            if (query.Row.GetBoolean(1))
                names.Add(query.Row.GetString(0));
        }

        return names;
    }
}
