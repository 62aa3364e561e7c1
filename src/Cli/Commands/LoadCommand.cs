using System.CommandLine;
using System.Diagnostics;
using XPathSql.Cli.Arguments;
using XPathSql.Cli.Databases;
using XPathSql.Cli.Output;

namespace XPathSql.Cli.Commands;

internal sealed class LoadCommand()
    : Verb(
        "load",
        "Store XML documents, each wholly or not at all.",
        """
        xpathsql load books.xml
        xpathsql load feeds/ --include '*.atom' --replace --db postgres://me@localhost/shop
        """,
        [Paths],
        [
            FromSql,
            DocumentName,
            Replace,
            Skip,
            StoreFlags.Schema,
            StoreFlags.ProxyLevel,
            StoreFlags.Distributed,
            Jobs,
            Quiet,
            .. InputFlags.All,
        ]
    )
{
    private static readonly Argument Paths = Flags.Words(
        "PATH",
        "Files, folders, archives, or - for standard input.",
        required: false
    );
    private static readonly Option FromSql = Flags.Single(
        "--from-sql",
        "SQL",
        "Load what this query gives: a name and the XML in each row."
    );
    private static readonly Option DocumentName = Flags.Single(
        "--name",
        "NAME",
        "The name of a single document. Default: its path."
    );
    private static readonly Option Replace = Flags.Switch("--replace", "Replace documents whose names are stored.");
    private static readonly Option Skip = Flags.Switch("--skip-existing", "Skip documents whose names are stored.");
    private static readonly Option Jobs = Flags.Single(
        "--jobs",
        "N",
        "Load on this many PostgreSQL connections. Default: 1.",
        "-j"
    );
    private static readonly Option Quiet = Flags.Switch("--quiet", "Leave out the closing summary.", "-q");

    public override async Task<ExitCode> RunAsync(ParseResult parsed, CancellationToken cancellationToken)
    {
        parsed.Exclude(Replace, Skip);
        var paths = parsed.Texts(Paths);
        if (paths.Length > 0 == parsed.Has(FromSql))
            throw CommandException.Usage("give either a PATH or --from-sql");
        var options = InputFlags.Read(parsed) with
        {
            Name = parsed.Text(DocumentName),
            IfExists =
                parsed.Has(Replace) ? ExistingDocument.Replace
                : parsed.Has(Skip) ? ExistingDocument.Skip
                : ExistingDocument.Fail,
            Jobs = parsed.Small(Jobs) ?? 1,
        };
        if (
            options.Name is not null
            && (paths is not [var only] || Directory.Exists(only) || only.EndsWith(".zip", StringComparison.OrdinalIgnoreCase))
        )
        {
            throw CommandException.Usage("--name needs a single file, or - for standard input");
        }

        var clock = Stopwatch.StartNew();
        await using var session = await Target.Of(parsed).OpenForLoadAsync(StoreFlags.Read(parsed), cancellationToken);
        var loading = new Loading(session) { Sql = parsed.Text(FromSql) };
        try
        {
            await loading.RunAsync(paths, options, cancellationToken);
        }
        finally
        {
            // Also after a failure, since what was committed before it is kept.
            if (!parsed.Has(Quiet) && loading.Loaded + loading.Skipped > 0)
                Messages.Note(Summary(loading, clock.Elapsed));
        }

        return loading.Failed > 0 ? ExitCode.Failed : ExitCode.Success;
    }

    private static string Summary(Loading loading, TimeSpan time) =>
        $"loaded {Amounts.Count(loading.Loaded, "document")} "
        + $"({Amounts.Count(loading.Nodes, "node")}, {Amounts.Size(loading.Bytes)})"
        + (
            time.TotalSeconds >= 1 && loading.Bytes >= 1e6
                ? $" in {time.TotalSeconds:F1} s, {Amounts.Speed(loading.Bytes, time)}"
                : ""
        )
        + (loading.Skipped > 0 ? $", skipped {loading.Skipped:N0}" : "")
        + (loading.Failed > 0 ? $", {loading.Failed:N0} failed" : "");
}
