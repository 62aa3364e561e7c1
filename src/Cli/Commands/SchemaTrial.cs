using System.Diagnostics;
using System.IO.Hashing;
using XPathSql.Cli.Arguments;
using XPathSql.Cli.Databases;
using XPathSql.Cli.Output;

namespace XPathSql.Cli.Commands;

/// <summary>A query's best time, and a hash of its results.</summary>
internal sealed record TrialAnswer(TimeSpan Time, string Digest);

/// <summary>What one schema did. Whatever it refused, or did not finish, is null.</summary>
internal sealed record TrialResult(string Schema, TimeSpan? LoadTime, long? StoredBytes, TrialAnswer?[] Answers)
{
    /// <summary>It was not asked for by name, and cannot hold the documents.</summary>
    public bool IsLeftOut { get; init; }
}

/// <summary>The same documents and queries, to try in a temporary store of each schema.</summary>
internal sealed record SchemaTrial(
    Target Target,
    string[] Paths,
    LoadOptions Load,
    NumberedExpression[] Queries,
    QueryOptions Options,
    object Variables,
    int Runs
)
{
    private readonly HashSet<string> reported = [];

    /// <summary>With <paramref name="mayRefuse"/>, documents that the schema cannot hold are only warned of.</summary>
    public async Task<TrialResult> RunAsync(XmlStoreOptions options, bool mayRefuse, CancellationToken cancellationToken)
    {
        // Otherwise the first schema would be charged for starting the loader.
        await using (var warming = await Target.OpenTemporaryAsync(options, cancellationToken))
            await warming.Store.LoadAsync(new MemoryStream("<a b='1'>c</a>"u8.ToArray()), "a", null, cancellationToken);

        await using var session = await Target.OpenTemporaryAsync(options, cancellationToken);
        var (schema, answers) = (options.Schema!, new TrialAnswer?[Queries.Length]);
        var clock = Stopwatch.StartNew();
        var summary = await session.Store.LoadAllAsync(Paths, Load with { OnWarning = Warn }, cancellationToken);
        var loadTime = clock.Elapsed;
        if (mayRefuse && summary.Failures is [var refusal, ..])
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
                answers[index] = await AskAsync(session.Store, query.XPath, cancellationToken);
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

    private async Task<TrialAnswer> AskAsync(XmlStore store, string xpath, CancellationToken cancellationToken)
    {
        var (best, digest) = (TimeSpan.MaxValue, "");
        for (var run = 0; run < Runs; run++)
        {
            var hash = new XxHash128();
            var clock = Stopwatch.StartNew();
            await using (var text = new HashWriter(hash))
            {
                await using var results = await store.ReadAsync(
                    xpath,
                    XPathContent.Markup,
                    Variables,
                    null,
                    Options,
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
