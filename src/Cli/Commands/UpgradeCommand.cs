using System.CommandLine;
using XPathSql.Cli.Arguments;
using XPathSql.Cli.Output;

namespace XPathSql.Cli.Commands;

internal sealed class UpgradeCommand()
    : StoreVerb("upgrade", "Bring the store to the newest format, in one transaction.", "xpathsql upgrade --db shop.db", [], [])
{
    protected override async Task RunAsync(XmlStore store, ParseResult parsed, CancellationToken cancellationToken)
    {
        var upgrade = await store.UpgradeAsync(cancellationToken);
        Messages.Note(
            upgrade.FromFormat == upgrade.ToFormat
                ? $"the store '{store.Name}' has the newest format, {upgrade.ToFormat}"
                : $"upgraded the store '{store.Name}' from format {upgrade.FromFormat} to format {upgrade.ToFormat}"
        );
        foreach (var warning in upgrade.Warnings)
            Messages.Warning(warning);
    }
}
