using System.CommandLine;
using XPathSql.Cli.Arguments;
using XPathSql.Cli.Databases;
using XPathSql.Cli.Output;

namespace XPathSql.Cli.Commands;

internal sealed class ListCommand()
    : Verb("list", "List the stored documents, in load order.", "xpathsql list --format json", [], [Format])
{
    private static readonly Option Format = Flags.Choice(
        "--format",
        "Default: table on a terminal, else the names.",
        RowWriter.Formats
    );

    public override async Task<ExitCode> RunAsync(ParseResult parsed, CancellationToken cancellationToken)
    {
        await using var session = await Target.OpenAsync(parsed, cancellationToken);
        var documents = await session.Store.ListDocumentsAsync(cancellationToken);
        using var rows =
            parsed.Has(Format) || Terminal.IsInteractive
                ? RowWriter.For(parsed.Text(Format), ["name", "nodes", "height", "bytes"])
                : null;
        foreach (var document in documents)
        {
            if (rows is null)
                Terminal.Out.WriteLine(document.Name);
            else
                rows.Write(document.Name, document.Nodes, document.Height, document.Bytes);
        }

        return ExitCode.Success;
    }
}
