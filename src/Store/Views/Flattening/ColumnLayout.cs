using XPathSql.Databases;

namespace XPathSql.Views;

/// <summary>A column that some part's values need, with its possible names, the best first.</summary>
internal sealed record WantedColumn(Part Part, string XPath, XPathColumnType Type, IReadOnlyList<string> Names)
{
    /// <summary>For a column of numbers that the database will compare as text, what a number would not have kept.</summary>
    public string? WhyText { get; init; }
}

/// <summary>The columns that hold what a table's elements have once.</summary>
internal sealed class ColumnLayout(Steps steps, Provider provider)
{
    private const string IfLeaf = "[not(*)]";
    private const string Self = "self::node()";

    /// <summary>What a column is about. That stays the same when its expression or type has to change.</summary>
    public static (string Path, bool IsMarkup) Subject(string xpath, XPathColumnType type) =>
        (
            xpath.Replace(Self + IfLeaf, ".", StringComparison.Ordinal).Replace(IfLeaf, "", StringComparison.Ordinal),
            type == XPathColumnType.Xml
        );

    /// <summary>Whether a column says only that an element is there.</summary>
    public static bool IsPresenceTest(ColumnDefinition column) => column.XPath.StartsWith("boolean(", StringComparison.Ordinal);

    public List<WantedColumn> Of(Part table)
    {
        List<WantedColumn> columns = [];
        for (var pending = new Stack<Part>([table]); pending.TryPop(out var part);)
        {
            var (path, features) = (steps.Between(table, part), part.Features);
            if (features.HasFlag(ObservedFeatures.Mixed))
            {
                columns.Add(new(part, path, XPathColumnType.Text, Names(table, part, "")));
                columns.Add(new(part, path, XPathColumnType.Xml, Names(table, part, "_xml")));
            }
            else if (
                features.HasFlag(ObservedFeatures.Text)
                || (features.HasFlag(ObservedFeatures.Blank) && !features.HasFlag(ObservedFeatures.Elements))
                || (part != table && (part.IsBare || (part.Children.Count == 0 && !features.HasFlag(ObservedFeatures.Elements))))
            )
            {
                var own = features.HasFlag(ObservedFeatures.Elements) ? (part == table ? Self : path) + IfLeaf : path;
                var type = TypeOf(part);
                columns.Add(new(part, own, type, Names(table, part, "")) { WhyText = WhyText(part, type) });

                // Text has the empty string for an empty element, where any other type has NULL as for a missing one.
                if (part != table && part.IsBare && type != XPathColumnType.Text)
                    columns.Add(new(part, $"boolean({path})", XPathColumnType.Boolean, Names(table, part, "_present")));
            }

            foreach (
                var child in part.Children.Where(child => !child.IsTable).OrderBy(child => !child.Node.IsAttribute).Reverse()
            )
                pending.Push(child);
        }

        return columns;
    }

    /// <summary>The names on the way from the row's element; where those are too long, only the last of them.</summary>
    private static List<string> Names(Part table, Part part, string suffix)
    {
        if (part == table)
            return
            [
                (
                    part.Features.HasFlag(ObservedFeatures.ManyNames) || part.Node.LocalName.Length == 0
                        ? "value"
                        : SqlNames.Plain(part.Node.LocalName)
                ) + suffix,
            ];

        string[] words =
        [
            .. part.Lineage.TakeWhile(each => each != table).Reverse().Select(each => SqlNames.Plain(each.Node.LocalName)),
        ];
        string Joined(IEnumerable<string> some) => string.Join('_', some) + suffix;
        words = words[
            Enumerable
                .Range(0, words.Length)
                .FirstOrDefault(skipped => SqlNames.Fits(Joined(words[skipped..])), words.Length - 1)..
        ];
        return part.Node.Prefix.Length == 0
            ? [Joined(words)]
            : [Joined(words), Joined([.. words[..^1], SqlNames.Plain(part.Node.Prefix), words[^1]])];
    }

    private string? WhyText(Part part, XPathColumnType type) =>
        type switch
        {
            XPathColumnType.ExactNumber when !provider.HasExactTypes => "all their digits",
            XPathColumnType.Text when part is { HasNonNumbers: false, InexactValue: { } inexact } => inexact.Trim().Length == 0
                ? "its empty values"
                : $"'{inexact}' as it is written",
            _ => null,
        };

    /// <summary>
    /// A database without exact types stores booleans and timestamps as text, and compares a decimal as text. There a double is
    /// better wherever it keeps the value.
    /// </summary>
    private XPathColumnType TypeOf(Part part)
    {
        var types = part.Features.HasFlag(ObservedFeatures.Text) ? ColumnTypes.All & ~part.ExcludedTypes : ColumnTypes.None;
        types &= provider.HasExactTypes ? ~ColumnTypes.Number : ~(ColumnTypes.Boolean | ColumnTypes.Timestamp);
        return types.HasFlag(ColumnTypes.Integer) ? XPathColumnType.WholeNumber
            : types.HasFlag(ColumnTypes.Number) ? XPathColumnType.Number
            : types.HasFlag(ColumnTypes.Decimal) ? XPathColumnType.ExactNumber
            : types.HasFlag(ColumnTypes.Date) ? XPathColumnType.Date
            : types.HasFlag(ColumnTypes.Timestamp) ? XPathColumnType.Timestamp
            : types.HasFlag(ColumnTypes.Boolean) ? XPathColumnType.Boolean
            : XPathColumnType.Text;
    }
}
