using System.CommandLine;
using XPathSql.Cli.Arguments;
using XPathSql.Cli.Output;

namespace XPathSql.Cli.Commands;

internal sealed class IndexCommand()
    : StoreVerb("index", "Add or drop an optional index.", "xpathsql index add text --db shop.db", [Change, Kind], [])
{
    private static readonly Argument Change = Flags.ChoiceArgument("ACTION", "add or drop.", "add", "drop");
    private static readonly Argument Kind = Flags.ChoiceArgument(
        "INDEX",
        "text: trigrams, for contains() and its like. sequences: finds the documents that may hold a twig.",
        "text",
        "sequences"
    );

    protected override async Task RunAsync(XmlStore store, ParseResult parsed, CancellationToken cancellationToken)
    {
        var (adds, index) = (parsed.Text(Change) == "add", Enum.Parse<StoreIndex>(parsed.Text(Kind) ?? "", ignoreCase: true));
        var name = index == StoreIndex.Sequences ? "sequence" : parsed.Text(Kind);
        var changed = await (
            adds ? store.AddIndexAsync(index, cancellationToken) : store.DropIndexAsync(index, cancellationToken)
        );
        Messages.Note(
            (changed, adds) switch
            {
                (true, true) => $"added the {name} index to the store '{store.Name}'",
                (true, false) => $"dropped the {name} index of the store '{store.Name}'",
                (false, true) => $"the store '{store.Name}' has the {name} index already",
                _ => $"the store '{store.Name}' has no {name} index",
            }
        );
    }
}
