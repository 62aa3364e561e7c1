using System.CommandLine;
using XPathSql.Cli.Arguments;
using XPathSql.Cli.Output;

namespace XPathSql.Cli.Commands;

internal sealed class ListCommand()
    : StoreVerb("list", "List the stored documents, in load order.", "xpathsql list --format json", [], [Format])
{
    private static readonly Option Format = Flags.RowFormat("Default: table on a terminal, else the names.");

    protected override async Task RunAsync(XmlStore store, ParseResult parsed, CancellationToken cancellationToken)
    {
        var documents = await store.ListDocumentsAsync(cancellationToken);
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
    }
}
