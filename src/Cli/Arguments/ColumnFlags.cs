using System.CommandLine;
using XPathSql.Cli.Output;

namespace XPathSql.Cli.Arguments;

/// <summary>The columns of a table or view.</summary>
internal static class ColumnFlags
{
    private const int MostNamed = 6;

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

    public static XPathColumn[] Read(ParseResult parsed) => [.. parsed.Texts(Column).Select(Parse)];

    /// <summary>The table's columns: those given, or else the attributes and simple children of the selected nodes.</summary>
    public static async Task<XPathColumn[]> CompleteAsync(
        ParseResult parsed,
        IReadOnlyList<XPathColumn> columns,
        XmlStore store,
        string xpath,
        CancellationToken cancellationToken
    )
    {
        if (columns.Count == 0)
        {
            var options = ExpressionFlags.Read(parsed) with { Limit = null, Offset = 0, OnHint = null };
            columns = await store.InferColumnsAsync(xpath, ExpressionFlags.Variables(parsed), null, options, cancellationToken);
        }

        var values = columns.Select(column => Joined(parsed, column));
        return parsed.Text(Document) is { } name ? [XPathColumn.DocumentName(name), .. values] : [.. values];
    }

    /// <summary>The option that gives a column.</summary>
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

    /// <summary>Where the columns were inferred, says what the nodes hold that they do not show.</summary>
    public static async Task ReportLeftOutAsync(
        ParseResult parsed,
        XPathColumn[] columns,
        XmlStore store,
        string xpath,
        QueryOptions options,
        CancellationToken cancellationToken
    )
    {
        if (parsed.Has(Column))
            return;
        var left = await store.FindLeftOutAsync(
            xpath,
            columns,
            ExpressionFlags.Variables(parsed),
            null,
            options with
            {
                OnHint = null,
            },
            cancellationToken
        );
        var named = left.Take(MostNamed).Select(each => each.IsRepeat ? $"all but the first {each.Path}" : each.Path);
        if (left.Count > 0)
            Messages.Warning(
                $"these columns leave out {string.Join(", ", named)}"
                    + (left.Count > MostNamed ? $" and {left.Count - MostNamed} more" : "")
                    + "; 'xpathsql flatten' keeps every value, and --column names your own"
            );
    }

    private static XPathColumn Joined(ParseResult parsed, XPathColumn column) =>
        column.Type is null or XPathColumnType.Text ? column with { Separator = parsed.Text(Join) } : column;

    private static XPathColumn Parse(string text)
    {
        if (text.Split('=', 2) is not [{ Length: > 0 } name, var xpath])
            throw CommandException.Usage($"--column takes NAME=XPATH or NAME:TYPE=XPATH, not '{text}'");
        var colon = name.LastIndexOf(':');
        if (colon < 0)
            return new(name, xpath);
        // The names date, list and their like came after columns such as dc:date=dc:date were allowed.
        var isOwnName = xpath.Contains(name, StringComparison.Ordinal);
        if (Types.TryGetValue(name[(colon + 1)..], out var type) && !(isOwnName && type > XPathColumnType.Xml))
            return new(name[..colon], xpath, type);

        // As in dc:title=dc:title, where the colon cannot be a misspelt type's.
        return isOwnName
            ? new(name, xpath)
            : throw CommandException.Usage(
                $"there is no column type '{name[(colon + 1)..]}'; choose {TypeNames}, "
                    + $"or write {name}:text if the colon is part of the name"
            );
    }
}
