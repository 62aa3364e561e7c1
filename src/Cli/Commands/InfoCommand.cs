using System.CommandLine;
using XPathSql.Cli.Arguments;
using XPathSql.Cli.Output;

namespace XPathSql.Cli.Commands;

internal sealed class InfoCommand()
    : StoreVerb("info", "Show the store's schema, format version and sizes.", "xpathsql info --db shop.db", [], [Format])
{
    private static readonly Option Format = Flags.Choice("--format", "Default: text.", "text", "json");

    protected override async Task RunAsync(XmlStore store, ParseResult parsed, CancellationToken cancellationToken)
    {
        var info = await store.GetInfoAsync(cancellationToken);
        string[] indexes = [.. info.Indexes.Select(index => $"{index}".ToLowerInvariant())];
        var extent = info.StoredBytesAreWholeFile ? ", the whole file" : "";
        (string Name, object? Value, string? Text)[] facts =
        [
            ("store", info.Name, info.Name),
            ("schema", info.Schema, info.Schema),
            ("proxy_level", info.ProxyLevel, info.ProxyLevel is { } level ? $"{level}" : null),
            ("format", info.Format, $"{info.Format}"),
            ("distributed", info.Distributed, info.Distributed ? "yes" : "no"),
            ("indexes", indexes, indexes.Length > 0 ? string.Join(", ", indexes) : null),
            ("documents", info.Documents, $"{info.Documents}"),
            ("nodes", info.Nodes, $"{info.Nodes}"),
            ("paths", info.Paths, $"{info.Paths}"),
            ("xml_bytes", info.XmlBytes, $"{info.XmlBytes} ({Amounts.Size(info.XmlBytes)})"),
            ("stored_bytes", info.StoredBytes, $"{info.StoredBytes} ({Amounts.Size(info.StoredBytes)}{extent})"),
            ("stored_bytes_are_whole_file", info.StoredBytesAreWholeFile, null),
        ];
        if (parsed.Text(Format) == "json")
        {
            using var json = new JsonRows([.. facts.Select(fact => fact.Name)]);
            json.Write([.. facts.Select(fact => fact.Value)]);
        }
        else
        {
            foreach (var (name, _, text) in facts.Where(fact => fact.Text is not null))
                Terminal.Out.WriteLine($"{name.Replace('_', ' ') + ":",-14}{text}");
        }
    }
}
