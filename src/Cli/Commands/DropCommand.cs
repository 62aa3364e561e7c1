using System.CommandLine;
using XPathSql.Cli.Arguments;

namespace XPathSql.Cli.Commands;

internal sealed class DropCommand()
    : StoreVerb("drop", "Delete the store and its views, and nothing else.", "xpathsql drop --store archive", [], [])
{
    protected override Task RunAsync(XmlStore store, ParseResult parsed, CancellationToken cancellationToken) =>
        store.DropAsync(cancellationToken);
}
