using System.CommandLine;
using XPathSql.Cli.Arguments;
using XPathSql.Cli.Databases;

namespace XPathSql.Cli.Commands;

internal sealed class DropCommand()
    : Verb("drop", "Delete the store and its views, and nothing else.", "xpathsql drop --store archive", [], [])
{
    public override async Task<ExitCode> RunAsync(ParseResult parsed, CancellationToken cancellationToken)
    {
        await using var session = await Target.OpenAsync(parsed, cancellationToken);
        await session.Store.DropAsync(cancellationToken);
        return ExitCode.Success;
    }
}
