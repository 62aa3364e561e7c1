using System.CommandLine;
using XPathSql.Cli.Arguments;
using XPathSql.Cli.Output;

namespace XPathSql.Cli.Commands;

internal sealed class DependsCommand()
    : Verb(
        "depends",
        "Check that some keys determine a value, across all the documents.",
        "xpathsql depends '//book' --key '@isbn' --value 'title'",
        [XPath, Paths],
        [
            Key,
            Value,
            Format,
            ExpressionFlags.Limit,
            ExpressionFlags.Timeout,
            .. ExpressionFlags.All,
            .. InputFlags.ForTemporaryStore,
        ]
    )
{
    private static readonly Argument XPath = Flags.Argument("XPATH", "Selects the records.");
    private static readonly Argument Paths = Flags.Arguments("PATH", "Documents to check in a temporary store.", required: false);
    private static readonly Option Key = Flags.Repeated(
        "--key",
        "XPATH",
        "A key, from each record. Repeat it for a key of several parts."
    );
    private static readonly Option Value = Flags.Single("--value", "XPATH", "What the keys should determine, from each record.");
    private static readonly Option Format = Flags.RowFormat();

    public override async Task<ExitCode> RunAsync(ParseResult parsed, CancellationToken cancellationToken)
    {
        if (parsed.Texts(Key) is not [_, ..] keys || parsed.Text(Value) is not { } value)
            throw CommandException.Usage("give at least one --key, and a --value; see 'xpathsql depends --help'");

        var (options, variables) = ExpressionFlags.Read(parsed);
        options = options with { Limit = parsed.Long(ExpressionFlags.Limit, min: 1) };
        await using var session = await LoadRun.OpenSourceAsync(parsed, parsed.Texts(Paths), cancellationToken);
        var (xpath, status) = (parsed.Text(XPath)!, session.LoadStatus);
        var report = await session.Store.CheckDependencyAsync(xpath, keys, value, variables, options, cancellationToken);
        var counts = $"{Amounts.Count(report.Checked, "record")} checked, {report.Skipped} skipped";
        if (report.Checked == 0)
        {
            var reason = report.Skipped == 0 ? "the expression selects none" : "each lacks a key or the value";
            Messages.Warning($"no record was checked, since {reason}: {counts}");
            return status;
        }

        counts += report.Skipped > 0 ? " for lack of a key or the value" : "";
        if (report.Violations.Count == 0)
        {
            Messages.Note(options.Limit == 0 ? counts : $"the dependency holds: {counts}");
            return status;
        }

        string[] names = [.. keys.Select((_, index) => index == 0 ? "key" : $"key{index + 1}"), "value", "document", "path"];
        using (var writer = RowWriter.For(parsed.Text(Format), names))
        {
            foreach (var violation in report.Violations)
            {
                foreach (var (text, document, location) in violation.Values)
                    writer.Write([.. violation.Key, text, document, location]);
            }
        }

        Terminal.Out.Flush();
        Messages.Note(counts);
        return status == ExitCode.Success ? ExitCode.NoMatch : status;
    }
}
