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
            .. InputFlags.ForTemporaryStore,
        ]
    )
{
    private static readonly Argument XPath = Flags.Argument(
        "XPATH",
        "Selects the rows. With no --column, the columns are inferred."
    );
    private static readonly Argument Paths = Flags.Arguments("PATH", "Documents to query in a temporary store.", required: false);
    private static readonly Option Format = Flags.RowFormat();
    private static readonly Option Unguarded = Flags.Switch(
        "--no-formula-guard",
        "In CSV, put no ' before text that looks like a formula."
    );

    public override async Task<ExitCode> RunAsync(ParseResult parsed, CancellationToken cancellationToken)
    {
        var xpath = parsed.Text(XPath)!;
        var query = new TableQuery(parsed, xpath);
        await using var session = await LoadRun.OpenSourceAsync(parsed, parsed.Texts(Paths), cancellationToken);
        var store = session.Store;
        var columns = await query.ResolveColumnsAsync(store, cancellationToken);
        await using (
            var rows = await store.ReadTableAsync(xpath, columns, query.Variables, null, query.Options, cancellationToken)
        )
        {
            var names = Array.ConvertAll(columns, column => column.Name);
            using var writer = RowWriter.For(parsed.Text(Format), names, guardFormulas: !parsed.Has(Unguarded));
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
        await query.WarnOfOmissionsAsync(store, cancellationToken);
        return session.LoadStatus;
    }
}
