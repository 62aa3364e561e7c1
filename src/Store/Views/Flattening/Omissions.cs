namespace XPathSql.Views;

/// <summary>Finds what a table's inferred columns do not show.</summary>
internal static class Omissions
{
    /// <summary>Lists the topmost nodes whose values are in no column, and the columns that miss repeated values.</summary>
    public static List<LeftOut> Of(IReadOnlyList<ShapeNode> shape, IEnumerable<XPathColumn> columns, QueryOptions options)
    {
        var byPath = columns.Where(column => !column.IsDocumentName).ToLookup(column => column.XPath);
        var (paths, labels) = (NameStep.PathsOf(shape, options), new string[shape.Count]);

        // The columns may come from the summary, which can have namesakes that these records lack. So either spelling counts.
        foreach (var (index, node) in shape.Index())
        {
            if (paths[index] + NameStep.Of(node).NamespaceTest is var exact && byPath.Contains(exact))
                paths[index] = exact;
        }

        static bool HasText(ShapeNode node) => (node.Features & (ObservedFeatures.Text | ObservedFeatures.Mixed)) != 0;
        bool[] hasValues = [.. shape.Select(HasText)];
        bool[] hasColumns = [.. paths.Select(byPath.Contains)];
        for (var index = shape.Count - 1; index > 0; index--)
        {
            hasValues[shape[index].Parent] |= hasValues[index];
            hasColumns[shape[index].Parent] |= hasColumns[index];
        }

        var (isInColumn, repeats) = (new bool[shape.Count], new bool[shape.Count]);
        List<LeftOut> left = [];
        foreach (var (index, node) in shape.Index())
        {
            var step = (node.IsAttribute ? "@" : "") + (node.Prefix.Length > 0 ? $"{node.Prefix}:" : "") + node.LocalName;
            labels[index] = index == 0 ? "" : labels[node.Parent] + step + "/";
            var own = byPath[paths[index]].FirstOrDefault();

            // A column has all the text below its element.
            isInColumn[index] = own is not null || (index > 0 && !node.IsAttribute && isInColumn[node.Parent]);
            repeats[index] = index > 0 && (node.Features.HasFlag(ObservedFeatures.Repeats) || repeats[node.Parent]);
            if (own is { Separator: null } && repeats[index])
                left.Add(new(labels[index][..^1], isRepeat: true));
            else if (isInColumn[index])
                continue;
            else if (index == 0 || hasColumns[index])
                left.AddRange(HasText(node) ? [new(labels[index] + "text()", isRepeat: false)] : []);
            else if (hasValues[index] && (node.Parent == 0 || hasColumns[node.Parent] || isInColumn[node.Parent]))
                left.Add(new(labels[index][..^1], isRepeat: false));
        }

        return left;
    }
}
