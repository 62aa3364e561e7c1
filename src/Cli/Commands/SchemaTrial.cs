using System.CommandLine;
using System.Diagnostics;
using System.IO.Hashing;
using XPathSql.Cli.Arguments;
using XPathSql.Cli.Databases;
using XPathSql.Cli.Output;

namespace XPathSql.Cli.Commands;

/// <summary>A query's best time, and a hash of its results.</summary>
internal sealed record TrialAnswer(TimeSpan Time, string Digest);

/// <summary>One schema's results. A part that it refused or did not finish is null.</summary>
internal sealed record TrialResult(string Schema, TimeSpan? LoadTime, long? StoredBytes, TrialAnswer?[] Answers)
{
    /// <summary>The schema cannot hold the documents, and the user did not ask for it by name.</summary>
    public bool IsLeftOut { get; init; }
}

/// <summary>Runs the same documents and queries in a temporary store of each schema.</summary>
internal sealed class SchemaTrial(ParseResult parsed, string[] paths, NumberedExpression[] queries, int runs)
{
    private readonly Target target = Target.Of(parsed);
    private readonly LoadOptions load = InputFlags.Read(parsed) with { IfExists = ExistingDocument.Skip };
    private readonly (QueryOptions Options, object Variables) request = ExpressionFlags.Read(parsed);
    private readonly HashSet<string> reported = [];

    public NumberedExpression[] Queries => queries;

    /// <summary>An optional schema is left out, with a warning, if a document exceeds a limit that no flag can raise.</summary>
    public async Task<TrialResult> RunAsync(XmlStoreOptions options, bool isOptional, CancellationToken cancellationToken)
    {
        // This load warms up the loader, whose start-up would otherwise be timed with the first schema.
        await using (var warming = await target.OpenTemporaryAsync(options, cancellationToken))
            await warming.Store.LoadAsync(new MemoryStream("<a b='1'>c</a>"u8.ToArray()), "a", null, cancellationToken);

        await using var session = await target.OpenTemporaryAsync(options, cancellationToken);
        var (schema, answers) = (options.Schema!, new TrialAnswer?[Queries.Length]);
        var clock = Stopwatch.StartNew();
        var summary = await session.Store.LoadAllAsync(paths, load with { OnWarning = Warn }, cancellationToken);
        var loadTime = clock.Elapsed;
        if (isOptional && summary.Failures is [var refusal, ..] && FixedLimit.IsCause(refusal))
        {
            Messages.Warning($"{schema} is left out: {refusal.Message}");
            return new(schema, null, null, answers) { IsLeftOut = true };
        }
        foreach (var failure in summary.Failures.Where(failure => reported.Add(failure.Message)))
            Failure.Report(failure, $"{schema}: ");
        if (summary.Failures.Count > 0)
            return new(schema, null, null, answers);

        foreach (var (index, query) in Queries.Index())
        {
            try
            {
                answers[index] = await RunQueryAsync(session.Store, query.XPath, cancellationToken);
            }
            catch (StoreException error) when (session.IsConnected && !cancellationToken.IsCancellationRequested)
            {
                Failure.Report(error, $"{schema}: query {query.Line}: ");
            }
        }

        return new(schema, loadTime, (await session.Store.GetInfoAsync(cancellationToken)).StoredBytes, answers);
    }

    private void Warn(LoadWarning warning)
    {
        if ($"{warning.Document}: {warning.Message}" is var text && reported.Add(text))
            Messages.Warning(text);
    }

    private async Task<TrialAnswer> RunQueryAsync(XmlStore store, string xpath, CancellationToken cancellationToken)
    {
        var options = request.Options with { OnHint = null };
        var (best, digest) = (TimeSpan.MaxValue, "");
        for (var run = 0; run < runs; run++)
        {
            var hash = new XxHash128();
            var clock = Stopwatch.StartNew();
            await using (var text = new HashWriter(hash))
            {
                await using var results = await store.ReadAsync(
                    xpath,
                    XPathContent.Markup,
                    request.Variables,
                    null,
                    options,
                    cancellationToken
                );
                while (await results.ReadAsync())
                {
                    text.Write($"\0{results.Document}\0{(int)results.Kind}\0");
                    results.WriteTo(text);
                }
            }

            (best, digest) = (clock.Elapsed < best ? clock.Elapsed : best, Convert.ToHexString(hash.GetCurrentHash()));
        }

        return new(best, digest);
    }
}
