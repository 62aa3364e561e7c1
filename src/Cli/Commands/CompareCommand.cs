using System.CommandLine;
using XPathSql.Cli.Arguments;
using XPathSql.Cli.Databases;
using XPathSql.Cli.Output;

namespace XPathSql.Cli.Commands;

internal sealed class CompareCommand()
    : Verb(
        "compare",
        "Load documents into each schema, check that the answers agree, and show sizes and times.",
        "xpathsql compare books.xml --file queries.txt",
        [Paths],
        [
            Listing,
            Schemas,
            StoreFlags.ProxyLevel,
            Runs,
            Format,
            ExpressionFlags.Timeout,
            .. ExpressionFlags.All,
            .. InputFlags.All,
        ]
    )
{
    private static readonly Argument Paths = Flags.Words("PATH", "Files, folders, .gz and .zip files.");
    private static readonly Option Listing = Flags.Single("--file", "FILE", "The queries: one expression a line.", "-f");
    private static readonly Option Schemas = Flags.Repeated("--schema", "NAME", "A schema to try. Default: all of them.");
    private static readonly Option Runs = Flags.Single(
        "--runs",
        "N",
        "Run each query this often, and keep its best time. Default: 3."
    );
    private static readonly Option Format = Flags.Choice("--format", "Default: table.", RowWriter.Formats);

    public override async Task<ExitCode> RunAsync(ParseResult parsed, CancellationToken cancellationToken)
    {
        var (paths, schemas) = (
            parsed.Texts(Paths),
            parsed.Has(Schemas) ? [.. parsed.Texts(Schemas).Distinct()] : XmlStore.SchemaNames
        );
        if (paths.Contains("-"))
            throw CommandException.Usage("'compare' reads its documents several times, so it cannot take standard input");
        if (schemas.Except(XmlStore.SchemaNames).FirstOrDefault() is { } unknown)
            throw CommandException.Usage(
                $"there is no schema named '{unknown}'; choose from {string.Join(", ", XmlStore.SchemaNames)}"
            );
        var file = parsed.Text(Listing) ?? throw CommandException.Usage("give the queries with --file");
        var trial = new SchemaTrial(
            Target.Of(parsed),
            paths,
            InputFlags.Read(parsed) with
            {
                IfExists = ExistingDocument.Skip,
            },
            [.. ExpressionFile.Read(file, cancellationToken)],
            ExpressionFlags.Read(parsed) with
            {
                OnHint = null,
            },
            ExpressionFlags.Variables(parsed),
            parsed.Small(Runs) ?? 3
        );

        List<TrialResult> results = [];
        foreach (var schema in schemas)
        {
            if (Terminal.ShowsProgress)
                Messages.Note($"trying {schema}");
            var level = schema is "proxy" or "xeek" ? parsed.Small(StoreFlags.ProxyLevel, least: 0) : null;
            // No flag can raise the limits of these three.
            var mayRefuse =
                schema is "dewey" or "ltix" or "bird" && !parsed.Has(Schemas) && results is [{ LoadTime: not null }, ..];
            results.Add(await trial.RunAsync(new() { Schema = schema, ProxyLevel = level }, mayRefuse, cancellationToken));
        }

        Write(parsed.Text(Format) ?? "table", trial.Queries, results);
        Terminal.Out.Flush();
        return Judge(trial.Queries, results);
    }

    private static void Write(string format, NumberedExpression[] queries, List<TrialResult> results)
    {
        string[] names = ["measure", .. results.Select(result => result.Schema)];
        using var rows = format == "table" ? new AlignedRows(names, boxed: false) : RowWriter.For(format, names);
        rows.Write(["load ms", .. results.Select(result => Milliseconds(result.LoadTime))]);
        rows.Write(["size kB", .. results.Select(result => (object?)(result.StoredBytes / 1000))]);
        foreach (var (index, query) in queries.Index())
            rows.Write([$"query {query.Line} ms", .. results.Select(result => Milliseconds(result.Answers[index]?.Time))]);
    }

    private static object? Milliseconds(TimeSpan? time) =>
        time is { } known ? Math.Round((decimal)known.TotalMilliseconds + 0.00m, 1) : null;

    private static ExitCode Judge(NumberedExpression[] queries, List<TrialResult> results)
    {
        var complete = results.TrueForAll(result =>
            result.IsLeftOut || (result.LoadTime is not null && !result.Answers.Contains(null))
        );
        var agreed = true;
        foreach (var (index, query) in queries.Index())
        {
            var camps = results
                .Where(result => result.Answers[index] is not null)
                .GroupBy(result => result.Answers[index]!.Digest)
                .ToList();
            if (camps.Count < 2)
                continue;
            agreed = false;
            var sides = camps.Select(camp => string.Join(", ", camp.Select(result => result.Schema)));
            Messages.Error($"query {query.Line}: the answers differ: {string.Join(" against ", sides)}");
        }

        if (agreed)
            Messages.Note(complete ? "all answers agree" : "some answers are missing; no others differ");
        return agreed && complete ? ExitCode.Success : ExitCode.Failed;
    }
}
