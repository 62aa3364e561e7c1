using System.CommandLine;
using XPathSql.Cli.Arguments;

namespace XPathSql.Cli.Commands;

internal sealed class RemoveCommand()
    : StoreVerb("remove", "Delete documents: all of those named, or none.", "xpathsql remove books.xml", [Names], [])
{
    private static readonly Argument Names = Flags.Arguments("NAME", "The documents' names, as 'list' shows them.");

    protected override Task RunAsync(XmlStore store, ParseResult parsed, CancellationToken cancellationToken) =>
        store.RemoveAllAsync(parsed.Texts(Names), cancellationToken);
}
