using XPathSql.Translator;
using XPathSql.Translator.Binding;
using XPathSql.Translator.Paths;

namespace XPathSql.Querying;

/// <summary>
/// Proposes a text column for each attribute and each simple child that the summary shows a row's node can have.
/// </summary>
internal static class ColumnInference
{
    private const int MostColumns = XPathColumn.MostInTable;

    /// <param name="rows">The paths of the rows' nodes.</param>
    /// <param name="defaultNamespace">What unprefixed element names will mean in the columns.</param>
    public static List<XPathColumn> Propose(IReadOnlyList<SummaryPath> rows, string? defaultNamespace)
    {
        // A simple child's own attributes come too: <link href="…"/> has nothing else to give.
        var parts = rows.SelectMany(row => row.Children)
            .Where(child => child.Kind == NodeKind.Attribute || child is { Kind: NodeKind.Element, Mixed: false })
            .OrderBy(child => child.Kind != NodeKind.Attribute)
            .ThenBy(child => child.Id)
            .SelectMany(child =>
                child
                    .Children.Where(inner => inner.Kind == NodeKind.Attribute)
                    .Select(inner => new[] { child, inner })
                    .Prepend([child])
            )
            .Select(route =>
                (
                    Name: string.Join('_', route.Select(path => path.NamePart(Property.LocalName))),
                    XPath: string.Join('/', route.Select(path => Step(path, defaultNamespace)))
                )
            )
            .DistinctBy(column => column.XPath)
            .ToList();
        if (parts.Count == 0 || rows.All(row => !row.Mixed))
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

    /// <summary>A step that needs no prefix bound.</summary>
    private static string Step(SummaryPath path, string? defaultNamespace)
    {
        var (uri, name, isAttribute) = (
            path.NamePart(Property.NamespaceUri),
            path.NamePart(Property.LocalName),
            path.Kind == NodeKind.Attribute
        );
        var literal = uri.Contains('\'', StringComparison.Ordinal)
            ? $"concat('{uri.Replace("'", "', \"'\", '", StringComparison.Ordinal)}')"
            : $"'{uri}'";
        var test =
            uri == (isAttribute ? "" : defaultNamespace ?? "") ? name : $"*[local-name()='{name}'][namespace-uri()={literal}]";
        return isAttribute ? "@" + test : test;
    }
}
