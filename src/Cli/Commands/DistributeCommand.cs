using System.CommandLine;
using XPathSql.Cli.Arguments;
using XPathSql.Cli.Databases;

namespace XPathSql.Cli.Commands;

internal sealed class DistributeCommand()
    : Verb(
        "distribute",
        "Spread an existing store over a Citus cluster.",
        "xpathsql distribute --db postgres://me@localhost/shop",
        [],
        []
    )
{
    public override async Task<ExitCode> RunAsync(ParseResult parsed, CancellationToken cancellationToken)
    {
        await using var session = await Target.OpenAsync(parsed, cancellationToken);
        await session.Store.DistributeAsync(cancellationToken);
        return ExitCode.Success;
    }
}
