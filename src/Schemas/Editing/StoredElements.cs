using XPathSql.Schemas.Rows;
using XPathSql.Shredder;
using XPathSql.Translator;
using XPathSql.Translator.Paths;

namespace XPathSql.Schemas.Editing;

/// <summary>Reads and writes one element's attributes, IDs and declarations. The document's size does not matter.</summary>
internal sealed class StoredElements(EditScope scope)
{
    /// <summary>The parents and declarations read so far. The update's own declarations are added here.</summary>
    private readonly Dictionary<
        (long Document, long Id),
        (long? Parent, List<KeyValuePair<string, string>> Declarations)
    > elements = [];

    private string Id => scope.Storage.Id;

    /// <summary>
    /// A condition on the ID table: the row's value is one of those that a query returns. It is written so that it uses the
    /// table's index.
    /// </summary>
    /// <param name="values">Makes the query. Its argument turns SQL for a value into SQL for the value's index key.</param>
    public string IsIdAmong(Func<Func<string, string>, string> values)
    {
        var dialect = scope.Storage.Dialect;
        return dialect.Among(dialect.IndexKey("value"), values(dialect.IndexKey));
    }

    /// <summary>The namespace bindings that are in scope at an element.</summary>
    public async Task<Dictionary<string, string>> ScopeAsync(long document, long element)
    {
        Dictionary<string, string> bindings = [];
        for (long? next = element; next is { } id && scope.Names.HasDeclarations;)
        {
            (next, var declarations) = await ElementAsync(document, id).ConfigureAwait(false);
            foreach (var (prefix, uri) in declarations.Where(declaration => declaration.Key != "xml"))
                bindings.TryAdd(prefix, uri);
        }
        return bindings;
    }

    public async Task<StartTag> TagAsync(long document, long element, int path)
    {
        var (order, within) = (scope.Storage.Order, Within(document));
        var most = scope.Names.AttributePaths(path);
        var next = await scope
            .Sql.QueryAsync(
                $"SELECT kind, {Id}, path, value FROM {{node}} WHERE {within}{order} > (SELECT {order} FROM {{node}} "
                    + $"WHERE {within}{Id} = $1) ORDER BY {order} LIMIT {most}",
                row =>
                    (NodeKind)row.Int(0) == NodeKind.Attribute
                        ? new TagAttribute(
                            CatalogName.Of(scope.Names.NameOfPath(row.Int(2))).Name,
                            row.GetString(3),
                            false,
                            row.Long(1)
                        )
                        : null,
                element
            )
            .ConfigureAwait(false);
        var attributes = next.TakeWhile(attribute => attribute is not null).OfType<TagAttribute>().ToList();
        var ids = await FindIdsAsync(document, attributes.Select(attribute => (element, attribute.Value))).ConfigureAwait(false);
        return new(
            CatalogName.Of(scope.Names.NameOfPath(path)).Name,
            [.. (await ElementAsync(document, element).ConfigureAwait(false)).Declarations],
            attributes.ConvertAll(attribute => attribute with { IsId = ids.Contains((element, attribute.Value)) })
        );
    }

    /// <summary>Returns the pairs in which the value is an ID of the element.</summary>
    public async Task<HashSet<(long Element, string Value)>> FindIdsAsync(
        long document,
        IEnumerable<(long Element, string Value)> wanted
    )
    {
        HashSet<(long, string)> found = [];
        foreach (var some in wanted.Chunk(SqlList.Longest))
        {
            var values = IsIdAmong(key => $"VALUES {string.Join(", ", some.Select((_, index) => $"({key($"${index + 1}")})"))}");
            await scope
                .Sql.QueryAsync(
                    $"SELECT element, value FROM {{id}} WHERE doc = {document} AND {values} "
                        + $"AND element IN ({SqlList.Integers(some.Select(each => each.Element))})",
                    row => found.Add((row.Long(0), row.GetString(1))),
                    [.. some.Select(each => each.Value)]
                )
                .ConfigureAwait(false);
        }
        return found;
    }

    /// <summary>Updates an element's stored IDs and namespace declarations after its tag has changed.</summary>
    public async Task RetagAsync(long document, long element, StartTag before, StartTag after)
    {
        foreach (var lost in before.Ids.Except(after.Ids))
            await scope
                .Sql.ExecuteAsync(
                    $"DELETE FROM {{id}} WHERE doc = {document} AND element = {element} "
                        + $"AND {IsIdAmong(key => $"SELECT {key("$1")}")} AND value = $1",
                    lost
                )
                .ConfigureAwait(false);
        foreach (var gained in after.Ids.Except(before.Ids))
            await scope
                .Sql.ExecuteAsync($"INSERT INTO {{id}} (doc, value, element) VALUES ({document}, $1, {element})", gained)
                .ConfigureAwait(false);
        foreach (var (prefix, uri) in after.Declarations.Except(before.Declarations))
            await DeclareAsync(document, element, prefix, uri).ConfigureAwait(false);
    }

    /// <summary>If a value seems to use a prefix, declares that prefix on the value's element too, as a load does.</summary>
    public async Task RedeclarePrefixAsync(long document, long element, string value, NodeName? attribute)
    {
        if (
            scope.Names.HasDeclarations
            && NamespaceAnnouncer.PrefixIn(value, attribute) is { } prefix
            && (await ScopeAsync(document, element).ConfigureAwait(false)).GetValueOrDefault(prefix) is [_, ..] uri
        )
            await DeclareAsync(document, element, prefix, uri).ConfigureAwait(false);
    }

    private async Task DeclareAsync(long document, long element, string prefix, string uri)
    {
        var (parent, declarations) = await ElementAsync(document, element).ConfigureAwait(false);
        if (declarations.Exists(declaration => declaration.Key == prefix))
            return;
        declarations.Add(new(prefix, uri));
        var isRoot = parent is { } above && (await ElementAsync(document, above).ConfigureAwait(false)).Parent is null;
        RowBatch batch = new();
        batch[TableLayout.Xmlns].Add(0, element, scope.Local.Name(NodeKind.Namespace, new(uri, prefix, "")), isRoot ? 1 : 0);
        await scope.WriteAsync(batch, document).ConfigureAwait(false);
    }

    private async Task<(long? Parent, List<KeyValuePair<string, string>> Declarations)> ElementAsync(long document, long id)
    {
        if (elements.TryGetValue((document, id), out var known))
            return known;
        var found = await scope
            .Sql.QueryAsync(
                $"SELECT n.up, x.name FROM (SELECT {scope.Storage.Parent} AS up FROM {{node}} "
                    + $"WHERE {Within(document)}{Id} = $1) AS n "
                    + $"LEFT JOIN (SELECT name FROM {{xmlns}} WHERE doc = {document} AND element = $1) AS x ON true",
                row => (Parent: row.LongOrNull(0), Name: row.IsNull(1) ? null : scope.Names.Name(row.Int(1))),
                id
            )
            .ConfigureAwait(false);
        return elements[(document, id)] = (
            found[0].Parent,
            [
                .. found
                    .Select(each => each.Name)
                    .OfType<StoredName>()
                    .Select(name => KeyValuePair.Create(name.LocalName, name.Uri)),
            ]
        );
    }

    private string Within(long document) => scope.Storage.Within($"{document}");
}
