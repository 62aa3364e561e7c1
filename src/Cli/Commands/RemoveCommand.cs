using System.CommandLine;
using XPathSql.Cli.Arguments;
using XPathSql.Cli.Databases;

namespace XPathSql.Cli.Commands;

internal sealed class RemoveCommand()
    : Verb("remove", "Delete documents: all of those named, or none.", "xpathsql remove books.xml", [Names], [])
{
    private static readonly Argument Names = Flags.Words("NAME", "The documents' names, as 'list' shows them.");

    public override async Task<ExitCode> RunAsync(ParseResult parsed, CancellationToken cancellationToken)
    {
        await using var session = await Target.OpenAsync(parsed, cancellationToken);
        await session.Store.RemoveAllAsync(parsed.Texts(Names), cancellationToken);
        return ExitCode.Success;
    }
}
