using XPathSql.Querying;
using XPathSql.Translator;
using XPathSql.Translator.Binding;
using XPathSql.Translator.Paths;
using XPathSql.Translator.Statements;

namespace XPathSql.Views;

/// <summary>Proposes a text column for each attribute and simple child that the path summary has below the rows' nodes.</summary>
internal static class ColumnInference
{
    private const int MostColumns = XPathColumn.MostInTable;

    public static async Task<List<XPathColumn>> ProposeAsync(
        QueryEngine engine,
        QueryRequest request,
        CancellationToken cancellationToken
    )
    {
        var rows = await RowPathsAsync(engine, request, cancellationToken).ConfigureAwait(false);
        var options = request.Options;
        var emptied = await engine.Catalog.EmptiedPathsAsync(cancellationToken).ConfigureAwait(false);
        var parts = Simple(rows, [.. emptied], options);
        if (parts.Count == 0 && rows.Exists(row => row.Mixed))
        {
            Survey survey = new();
            await survey.ReadAsync(engine, request, cancellationToken).ConfigureAwait(false);
            parts = Nested(survey.Shape, options);
        }

        if (parts.Count == 0 || rows.TrueForAll(row => !row.Mixed))
        {
            var names = rows.Select(row => row.NamePart(Property.LocalName)).Distinct().ToList();
            parts.Add((names is [{ Length: > 0 } only] ? only : "value", "."));
        }

        if (parts.Count > MostColumns)
            throw new StoreException(
                $"these nodes have more than {MostColumns} different attributes and children; name the columns that you want"
            );

        HashSet<string> taken = new(StringComparer.OrdinalIgnoreCase);
        string Unique(string name) =>
            taken.Add(name) ? name : Enumerable.Range(2, MostColumns).Select(number => $"{name}_{number}").First(taken.Add);
        return [.. parts.Select(column => new XPathColumn(Unique(column.Name), column.XPath, XPathColumnType.Text))];
    }

    private static async Task<List<SummaryPath>> RowPathsAsync(
        QueryEngine engine,
        QueryRequest request,
        CancellationToken cancellationToken
    )
    {
        var query = await engine.StartAsync(request with { Kind = StatementKind.Paths }, cancellationToken).ConfigureAwait(false);
        await using var closing = query.ConfigureAwait(false);
        HashSet<int> found = [];
        while (await query.ReadAsync().ConfigureAwait(false))
            found.Add(query.Row.Int(0));
        return query.Prepared.Catalog.Summary.Paths.FindAll(path => found.Contains(path.Id));
    }

    /// <summary>Includes the attributes of simple children, since an element such as <c>link</c> has no other values.</summary>
    private static List<(string Name, string XPath)> Simple(List<SummaryPath> rows, HashSet<int> emptied, QueryOptions options) =>
        [
            .. rows.SelectMany(row => row.Children)
                .Where(child => child.Kind == NodeKind.Attribute || child is { Kind: NodeKind.Element, Mixed: false })
                .OrderBy(child => child.Kind != NodeKind.Attribute)
                .ThenBy(child => child.Id)
                .SelectMany(child =>
                    child
                        .Children.Where(inner => inner.Kind == NodeKind.Attribute)
                        .Select(inner => new[] { child, inner })
                        .Prepend([child])
                )
                .Where(route => !emptied.Contains(route[^1].Id))
                .Select(route =>
                    (
                        Name: string.Join('_', route.Select(path => path.NamePart(Property.LocalName))),
                        XPath: string.Join('/', route.Select(path => StepTo(path, options)))
                    )
                )
                .DistinctBy(column => column.XPath),
        ];

    /// <summary>
    /// For nodes whose values all lie deeper, gives a column for each value. Gives none for text with markup or for very many
    /// values, which are better left in one cell.
    /// </summary>
    private static List<(string Name, string XPath)> Nested(IReadOnlyList<ShapeNode> shape, QueryOptions options)
    {
        static bool IsProse(ShapeNode node) =>
            node.Features.HasFlag(ObservedFeatures.Mixed)
            || node.Features.HasFlag(ObservedFeatures.Text | ObservedFeatures.Elements);
        string NameOf(ShapeNode node) => node.Parent == 0 ? node.LocalName : $"{NameOf(shape[node.Parent])}_{node.LocalName}";

        if (shape.Any(IsProse) || shape.Count > MostColumns)
            return [];
        var (paths, children) = (NameStep.PathsOf(shape, options), shape.ToLookup(node => node.Parent, NameStep.Of));
        string Test(ShapeNode node) => NameStep.Of(node).NamesakeTest(options.IgnoreNamespaces, children[node.Parent]);
        var leaves = shape.Index().Skip(1).Where(each => !each.Item.Features.HasFlag(ObservedFeatures.Elements));
        return [.. leaves.Select(leaf => (NameOf(leaf.Item), paths[leaf.Index] + Test(leaf.Item)))];
    }

    private static string StepTo(SummaryPath path, QueryOptions options)
    {
        var step = NameStep.Of(path);
        return step.Write(options.IgnoreNamespaces, options.DefaultNamespace)
            + step.NamesakeTest(options.IgnoreNamespaces, path.Parent?.Children.Select(NameStep.Of) ?? []);
    }
}
