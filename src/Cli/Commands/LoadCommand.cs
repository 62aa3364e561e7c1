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
    private static readonly Argument Paths = Flags.Arguments(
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
        parsed.RefuseTogether(Replace, Skip);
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
            Jobs = parsed.Int(Jobs) ?? 1,
        };
        var isOneFile =
            paths is [var only] && !Directory.Exists(only) && !only.EndsWith(".zip", StringComparison.OrdinalIgnoreCase);
        if (options.Name is not null && !isOneFile)
            throw CommandException.Usage("--name needs a single file, or - for standard input");

        var clock = Stopwatch.StartNew();
        await using var session = await Target.Of(parsed).OpenForLoadAsync(StoreFlags.Read(parsed), cancellationToken);
        var run = new LoadRun(session, paths, options, parsed.Text(FromSql));
        try
        {
            await run.RunAsync(cancellationToken);
        }
        finally
        {
            // The summary is printed after a failure too, because the documents committed before it are kept.
            if (!parsed.Has(Quiet) && run.Loaded + run.Skipped > 0)
                Messages.Note(Summary(run, clock.Elapsed));
        }

        return session.LoadStatus;
    }

    private static string Summary(LoadRun run, TimeSpan time) =>
        $"loaded {Amounts.Count(run.Loaded, "document")} ({Amounts.Count(run.Nodes, "node")}, {Amounts.Size(run.Bytes)})"
        + (time.TotalSeconds >= 1 && run.Bytes >= 1e6 ? $" in {time.TotalSeconds:F1} s, {Amounts.Speed(run.Bytes, time)}" : "")
        + (run.Skipped > 0 ? $", skipped {run.Skipped:N0}" : "")
        + (run.Failed > 0 ? $", {run.Failed:N0} failed" : "");
}
