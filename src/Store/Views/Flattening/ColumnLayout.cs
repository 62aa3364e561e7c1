using XPathSql.Databases;

namespace XPathSql.Views;

/// <summary>A column that a part's values need, with its possible names, the best first.</summary>
internal sealed record WantedColumn(Part Part, string XPath, XPathColumnType Type, IReadOnlyList<string> Names)
{
    /// <summary>For numbers that are stored as text, what a numeric type would have lost.</summary>
    public string? WhyText { get; init; }
}

/// <summary>Chooses a table's columns: one for each value that occurs at most once in the row's element.</summary>
internal sealed class ColumnLayout(Steps steps, Provider provider)
{
    private const string IfLeaf = "[not(*)]";
    private const string Self = "self::node()";

    /// <summary>Identifies a column across layouts, even when its XPath or its type has to change.</summary>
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

                // In a text column an empty element is ''. In any other it is NULL, like a missing one, so a second column tells
                // them apart.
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

    /// <summary>Column names made of the steps from the row's element. Leading steps are dropped until the name fits.</summary>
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
    /// The narrowest type that keeps every value. A database without exact types stores booleans, timestamps and decimals as
    /// text. A decimal would then compare as text, so a double is used where it is exact.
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
