using System.CommandLine;
using XPathSql.Cli.Arguments;
using XPathSql.Cli.Databases;
using XPathSql.Cli.Output;

namespace XPathSql.Cli.Commands;

internal sealed class FlattenCommand()
    : Verb(
        "flatten",
        "Make related tables that hold every value below some records.",
        """
        xpathsql flatten shop '//order'
        xpathsql flatten shop '//order' --dry-run
        xpathsql view shop --drop
        """,
        [TableName, XPath],
        [DryRun, Format, .. ExpressionFlags.All]
    )
{
    private static readonly Argument TableName = Flags.Argument(
        "NAME",
        "The records' table, whose name begins those of the others."
    );
    private static readonly Argument XPath = Flags.Argument("XPATH", "Selects the records.");
    private static readonly Option DryRun = Flags.Switch(
        "--dry-run",
        "Make nothing, and print the view commands for the tables."
    );
    private static readonly Option Format = Flags.RowFormat("For the list of tables. Default: table.");

    public override async Task<ExitCode> RunAsync(ParseResult parsed, CancellationToken cancellationToken)
    {
        var (name, xpath) = (parsed.Text(TableName)!, parsed.Text(XPath)!);
        var (options, variables) = ExpressionFlags.Read(parsed);
        await using var session = await Target.OpenAsync(parsed, cancellationToken);
        if (parsed.Has(DryRun))
        {
            foreach (var table in await session.Store.ProposeTablesAsync(name, xpath, variables, options, cancellationToken))
                Terminal.Out.WriteLine(ViewScript.Of(table, parsed));
            return ExitCode.Success;
        }

        var tables = await session.Store.FlattenAsync(name, xpath, variables, options, cancellationToken);
        using var writer = RowWriter.For(parsed.Text(Format) ?? "table", ["table", "rows", "xpath"], guardFormulas: false);
        foreach (var table in tables)
            writer.Write(table.Name, table.Rows, table.XPath);
        return ExitCode.Success;
    }
}
