using System.CommandLine;

namespace XPathSql.Cli.Arguments;

/// <summary>The columns of a table or view.</summary>
internal static class ColumnFlags
{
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
        "A column. TYPE is text, integer, number, boolean or xml.",
        "-c"
    );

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
            var options = ExpressionFlags.Read(parsed) with { Limit = null, OnHint = null };
            columns = await store.InferColumnsAsync(xpath, ExpressionFlags.Variables(parsed), null, options, cancellationToken);
        }

        var values = columns.Select(column => Joined(parsed, column));
        return parsed.Text(Document) is { } name ? [XPathColumn.DocumentName(name), .. values] : [.. values];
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
        if (TypeNamed(name[(colon + 1)..]) is { } type)
            return new(name[..colon], xpath, type);

        // As in dc:title=dc:title, where the colon cannot be a misspelt type's.
        return xpath.Contains(name, StringComparison.Ordinal)
            ? new(name, xpath)
            : throw CommandException.Usage(
                $"there is no column type '{name[(colon + 1)..]}'; choose text, integer, number, boolean or xml, "
                    + $"or write {name}:text if the colon is part of the name"
            );
    }

    private static XPathColumnType? TypeNamed(string name) =>
        name switch
        {
            "text" => XPathColumnType.Text,
            "integer" => XPathColumnType.WholeNumber,
            "number" => XPathColumnType.Number,
            "boolean" => XPathColumnType.Boolean,
            "xml" => XPathColumnType.Xml,
            _ => null,
        };
}
