using System.CommandLine;
using XPathSql.Cli.Arguments;
using XPathSql.Cli.Databases;
using XPathSql.Cli.Output;

namespace XPathSql.Cli.Commands;

internal sealed class UpgradeCommand()
    : Verb("upgrade", "Bring the store to the newest format, in one transaction.", "xpathsql upgrade --db shop.db", [], [])
{
    public override async Task<ExitCode> RunAsync(ParseResult parsed, CancellationToken cancellationToken)
    {
        await using var session = await Target.OpenAsync(parsed, cancellationToken);
        var upgrade = await session.Store.UpgradeAsync(cancellationToken);
        Messages.Note(
            upgrade.FromFormat == upgrade.ToFormat
                ? $"the store '{session.Store.Name}' has the newest format, {upgrade.ToFormat}"
                : $"upgraded the store '{session.Store.Name}' from format {upgrade.FromFormat} to format {upgrade.ToFormat}"
        );
        foreach (var warning in upgrade.Warnings)
            Messages.Warning(warning);
        return ExitCode.Success;
    }
}
