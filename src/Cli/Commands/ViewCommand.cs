using System.CommandLine;
using XPathSql.Cli.Arguments;
using XPathSql.Cli.Databases;

namespace XPathSql.Cli.Commands;

internal sealed class ViewCommand()
    : Verb(
        "view",
        "Make a table's rows a SQL view, or a real table, that other programs can read.",
        """
        xpathsql view books '//book' --column 'title=title' --column 'price:number=price'
        xpathsql view books '//book' --column 'id=@id' --column 'title=title' --materialize --index id
        xpathsql view books --drop
        """,
        [ViewName, XPath],
        [.. ColumnFlags.All, Materialize, Index, Drop, .. ExpressionFlags.All]
    )
{
    private static readonly Argument ViewName = Flags.Argument("NAME", "The view's name.");
    private static readonly Argument XPath = Flags.Argument(
        "XPATH",
        "Selects the rows. With no --column, the columns are inferred.",
        required: false
    );
    private static readonly Option Drop = Flags.Switch("--drop", "Remove the view, or all the tables that flatten made.");
    private static readonly Option Materialize = Flags.Switch("--materialize", "Make a real table, which loads keep in step.");
    private static readonly Option Index = Flags.Repeated("--index", "COLUMN", "Index a column of that table.");

    public override async Task<ExitCode> RunAsync(ParseResult parsed, CancellationToken cancellationToken)
    {
        var (name, xpath) = (parsed.Text(ViewName)!, parsed.Text(XPath));
        if (xpath is null && !parsed.Has(Drop))
            throw CommandException.Usage("give an expression for the view's rows, or --drop");
        if (parsed.Has(Index) && !parsed.Has(Materialize))
            throw CommandException.Usage("a plain view cannot have an index; add --materialize");
        var query = new TableQuery(parsed, xpath ?? "");
        await using var session = await Target.OpenAsync(parsed, cancellationToken);
        var store = session.Store;
        if (xpath is null || parsed.Has(Drop))
        {
            await store.DropViewAsync(name, cancellationToken);
            return ExitCode.Success;
        }

        var columns = await query.ResolveColumnsAsync(store, cancellationToken);
        var (variables, options) = (query.Variables, query.Options);
        if (parsed.Has(Materialize))
            await store.MaterializeViewAsync(name, xpath, columns, parsed.Texts(Index), variables, options, cancellationToken);
        else
            SqlCommand.WarnOfCustomOperations(
                await store.CreateViewAsync(name, xpath, columns, variables, options, cancellationToken)
            );
        await query.WarnOfOmissionsAsync(store, cancellationToken);
        return ExitCode.Success;
    }
}
