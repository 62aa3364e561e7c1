using System.CommandLine;

namespace XPathSql.Cli.Arguments;

/// <summary>The columns of a table or view.</summary>
internal static class ColumnFlags
{
    private static readonly OrderedDictionary<string, XPathColumnType> Types = new()
    {
        ["text"] = XPathColumnType.Text,
        ["integer"] = XPathColumnType.WholeNumber,
        ["number"] = XPathColumnType.Number,
        ["decimal"] = XPathColumnType.ExactNumber,
        ["boolean"] = XPathColumnType.Boolean,
        ["date"] = XPathColumnType.Date,
        ["timestamp"] = XPathColumnType.Timestamp,
        ["list"] = XPathColumnType.List,
        ["xml"] = XPathColumnType.Xml,
    };

    private static readonly string TypeNames = $"{string.Join(", ", Types.Keys.SkipLast(1))} or {Types.Keys.Last()}";

    private static readonly Option Join = Flags.Single(
        "--join",
        "TEXT",
        "Join a text column's nodes with this, instead of taking the first."
    );

    private static readonly Option Document = Flags.Single(
        "--document-column",
        "NAME",
        "Add a first column that holds the document's name."
    );

    private static readonly Option Column = Flags.Repeated(
        "--column",
        "NAME[:TYPE]=XPATH",
        $"A column. TYPE is {TypeNames}.",
        "-c"
    );

    public static Option OrderBy { get; } = Flags.Repeated("--order-by", "COLUMN[:desc]", "Sort by a column's typed value.");

    public static Option[] All => [Column, Document, Join];

    /// <summary>The columns that --column gives. If there are none, the caller infers them.</summary>
    public static XPathColumn[] Read(ParseResult parsed) => [.. parsed.Texts(Column).Select(Parse)];

    /// <summary>Applies --join and --document-column to the given or inferred columns.</summary>
    public static XPathColumn[] Complete(ParseResult parsed, IEnumerable<XPathColumn> columns)
    {
        var values = columns.Select(column => Joined(parsed, column));
        return parsed.Text(Document) is { } name ? [XPathColumn.DocumentName(name), .. values] : [.. values];
    }

    /// <summary>The flag and value that would define this column.</summary>
    public static (string Flag, string Value) Write(XPathColumn column) =>
        column.IsDocumentName
            ? (Document.Name, column.Name)
            : ("-c", $"{column.Name}:{Types.First(type => type.Value == column.Type).Key}={column.XPath}");

    public static ColumnOrder[] Order(ParseResult parsed, XPathColumn[] columns) =>
        Array.ConvertAll(
            parsed.Texts(OrderBy),
            text =>
                Array.Exists(columns, column => column.Name == text) ? new ColumnOrder(text)
                : text.EndsWith(":desc", StringComparison.OrdinalIgnoreCase) ? new(text[..^":desc".Length], Descending: true)
                : new(text.EndsWith(":asc", StringComparison.OrdinalIgnoreCase) ? text[..^":asc".Length] : text)
        );

    private static XPathColumn Joined(ParseResult parsed, XPathColumn column) =>
        column.Type is null or XPathColumnType.Text ? column with { Separator = parsed.Text(Join) } : column;

    private static XPathColumn Parse(string text)
    {
        if (text.Split('=', 2) is not [{ Length: > 0 } name, var xpath])
            throw CommandException.Usage($"--column takes NAME=XPATH or NAME:TYPE=XPATH, not '{text}'");
        var colon = name.LastIndexOf(':');
        if (colon < 0)
            return new(name, xpath);
        // In dc:date=dc:date the colon belongs to the name. That form is older than the types after Xml in the enum.
        var isOwnName = xpath.Contains(name, StringComparison.Ordinal);
        if (Types.TryGetValue(name[(colon + 1)..], out var type) && !(isOwnName && type > XPathColumnType.Xml))
            return new(name[..colon], xpath, type);

        // A name that occurs in its own expression, as in dc:title=dc:title, has a prefix and not a misspelt type.
        return isOwnName
            ? new(name, xpath)
            : throw CommandException.Usage(
                $"there is no column type '{name[(colon + 1)..]}'; choose {TypeNames}, "
                    + $"or write {name}:text if the colon is part of the name"
            );
    }
}
