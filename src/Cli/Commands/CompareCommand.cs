using System.CommandLine;
using XPathSql.Cli.Arguments;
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
    private static readonly Argument Paths = Flags.Arguments("PATH", "Files, folders, .gz and .zip files.");
    private static readonly Option Listing = Flags.Single("--file", "FILE", "The queries: one expression a line.", "-f");
    private static readonly Option Schemas = Flags.Repeated("--schema", "NAME", "A schema to try. Default: all of them.");
    private static readonly Option Runs = Flags.Single(
        "--runs",
        "N",
        "Run each query this often, and keep its best time. Default: 3."
    );
    private static readonly Option Format = Flags.RowFormat("Default: table.");

    public override async Task<ExitCode> RunAsync(ParseResult parsed, CancellationToken cancellationToken)
    {
        var paths = parsed.Texts(Paths);
        var schemas = parsed.Has(Schemas) ? [.. parsed.Texts(Schemas).Distinct()] : XmlStore.SchemaNames;
        if (paths.Contains("-"))
            throw CommandException.Usage("'compare' reads its documents several times, so it cannot take standard input");
        if (schemas.Except(XmlStore.SchemaNames).FirstOrDefault() is { } unknown)
            throw CommandException.Usage(
                $"there is no schema named '{unknown}'; choose from {string.Join(", ", XmlStore.SchemaNames)}"
            );
        var file = parsed.Text(Listing) ?? throw CommandException.Usage("give the queries with --file");
        var trial = new SchemaTrial(parsed, paths, [.. ExpressionFile.Read(file, cancellationToken)], parsed.Int(Runs) ?? 3);

        List<TrialResult> results = [];
        foreach (var schema in schemas)
        {
            if (Terminal.ShowsProgress)
                Messages.Note($"trying {schema}");
            var level = StoreFlags.HasProxyLevel(schema) ? parsed.Int(StoreFlags.ProxyLevel, min: 0) : null;
            var isOptional = !parsed.Has(Schemas) && results is [{ LoadTime: not null }, ..];
            results.Add(await trial.RunAsync(new() { Schema = schema, ProxyLevel = level }, isOptional, cancellationToken));
        }

        Write(parsed.Text(Format) ?? "table", trial.Queries, results);
        Terminal.Out.Flush();
        return CheckAnswers(trial.Queries, results);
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

    private static ExitCode CheckAnswers(NumberedExpression[] queries, List<TrialResult> results)
    {
        var complete = results.TrueForAll(result =>
            result.IsLeftOut || (result.LoadTime is not null && !result.Answers.Contains(null))
        );
        var agreed = true;
        foreach (var (index, query) in queries.Index())
        {
            var groups = results
                .Where(result => result.Answers[index] is not null)
                .GroupBy(result => result.Answers[index]!.Digest)
                .ToList();
            if (groups.Count < 2)
                continue;
            agreed = false;
            var sides = groups.Select(group => string.Join(", ", group.Select(result => result.Schema)));
            Messages.Error($"query {query.Line}: the answers differ: {string.Join(" against ", sides)}");
        }

        if (agreed)
            Messages.Note(complete ? "all answers agree" : "some answers are missing; no others differ");
        return agreed && complete ? ExitCode.Success : ExitCode.Failed;
    }
}
