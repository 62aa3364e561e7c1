using System.CommandLine;
using XPathSql.Cli.Arguments;
using XPathSql.Cli.Output;

namespace XPathSql.Cli.Commands;

internal sealed class TableCommand()
    : Verb(
        "table",
        "Write one row for each node that an expression selects.",
        """
        xpathsql table '//book' books.xml
        xpathsql table '//book' --column 'title=title' --column 'price:number=price' > books.csv
        """,
        [XPath, Paths],
        [
            .. ColumnFlags.All,
            ColumnFlags.OrderBy,
            Format,
            Unguarded,
            ExpressionFlags.Limit,
            ExpressionFlags.Offset,
            ExpressionFlags.Timeout,
            .. ExpressionFlags.All,
            StoreFlags.Schema,
            StoreFlags.ProxyLevel,
            .. InputFlags.All,
        ]
    )
{
    private static readonly Argument XPath = Flags.Word("XPATH", "Selects the rows. With no --column, the columns are inferred.");
    private static readonly Argument Paths = Flags.Words("PATH", "Documents to query in a temporary store.", required: false);
    private static readonly Option Format = Flags.Choice(
        "--format",
        "Default: table on a terminal, else csv.",
        RowWriter.Formats
    );
    private static readonly Option Unguarded = Flags.Switch(
        "--no-formula-guard",
        "In CSV, put no ' before text that looks like a formula."
    );

    public override async Task<ExitCode> RunAsync(ParseResult parsed, CancellationToken cancellationToken)
    {
        var xpath = parsed.Text(XPath)!;
        var (columns, options, variables) = (
            ColumnFlags.Read(parsed),
            ExpressionFlags.Read(parsed),
            ExpressionFlags.Variables(parsed)
        );
        var (session, status) = await Loading.OpenSourceAsync(parsed, parsed.Texts(Paths), cancellationToken);
        await using var closing = session;
        columns = await ColumnFlags.CompleteAsync(parsed, columns, session.Store, xpath, cancellationToken);

        options = options with { OrderBy = ColumnFlags.Order(parsed, columns) };
        await using (var rows = await session.Store.ReadTableAsync(xpath, columns, variables, null, options, cancellationToken))
        {
            using var writer = RowWriter.For(
                parsed.Text(Format),
                [.. columns.Select(column => column.Name)],
                !parsed.Has(Unguarded)
            );
            var row = new object[columns.Length];
            while (await rows.ReadAsync(cancellationToken))
            {
                for (var index = 0; index < row.Length; index++)
                    row[index] =
                        columns[index].Type is XPathColumnType.ExactNumber or XPathColumnType.List && !rows.IsDBNull(index)
                            ? new JsonValue(rows.GetString(index))
                            : rows.GetValue(index);
                writer.Write(row);
            }

            if (writer is CsvRows { HasGuarded: true })
                Messages.Hint(
                    $"text that a spreadsheet would run as a formula has a ' before it; {Unguarded.Name} leaves it as it is"
                );
        }

        Terminal.Out.Flush();
        await ColumnFlags.ReportLeftOutAsync(parsed, columns, session.Store, xpath, options, cancellationToken);
        return status;
    }
}
