using System.CommandLine;
using XPathSql.Cli.Arguments;

namespace XPathSql.Cli.Commands;

internal sealed class DistributeCommand()
    : StoreVerb(
        "distribute",
        "Spread an existing store over a Citus cluster.",
        "xpathsql distribute --db postgres://me@localhost/shop",
        [],
        []
    )
{
    protected override Task RunAsync(XmlStore store, ParseResult parsed, CancellationToken cancellationToken) =>
        store.DistributeAsync(cancellationToken);
}
