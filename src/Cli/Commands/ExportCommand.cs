using System.CommandLine;
using XPathSql.Cli.Arguments;
using XPathSql.Cli.Output;

namespace XPathSql.Cli.Commands;

internal sealed class ExportCommand()
    : StoreVerb("export", "Write one document as XML.", "xpathsql export books.xml > copy.xml", [Document], [Indent])
{
    private static readonly Argument Document = Flags.Argument("NAME", "The document's name, as 'list' shows it.");
    private static readonly Option Indent = Flags.Switch("--indent", "Indent it, except in mixed content.");

    protected override async Task RunAsync(XmlStore store, ParseResult parsed, CancellationToken cancellationToken)
    {
        var output = Terminal.ColoursOutput ? new MarkupColours(Terminal.Out) : Terminal.Out;
        using var unindented = parsed.Has(Indent) ? new Spool() : null;
        await store.ExportAsync(parsed.Text(Document)!, unindented ?? output, cancellationToken);
        if (unindented is not null)
            Indenter.Write(unindented, output);
        Terminal.Out.WriteLine();
    }
}
