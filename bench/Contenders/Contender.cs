using XPathSql.Bench.Data;

namespace XPathSql.Bench.Contenders;

/// <summary>One run of one query.</summary>
internal sealed record Sample(Status Status, double Milliseconds = 0, double? Answer = null, string? Note = null)
{
    public static Sample Answered(double milliseconds, double answer) => new(Status.Unchecked, milliseconds, answer);
}

/// <summary>One system holding one dataset. Every system is measured by the same rounds.</summary>
internal abstract class Contender(Lab lab, Dataset dataset, string name) : IDisposable
{
    private readonly Dictionary<Query, Measurement> measured = [];

    public string Name => name;

    /// <summary>Null for a system that stores nothing.</summary>
    public Measurement? Loading { get; private set; }

    protected Lab Lab => lab;

    protected Dataset Dataset => dataset;

    protected TempFolder Folder { get; } = new();

    public void Load()
    {
        try
        {
            Loading = Store();
        }
        catch (BenchException failure)
        {
            Loading = Result(Measurement.Load, Status.Failed) with { Note = failure.Message };
        }
    }

    /// <summary>
    /// Runs each query once, then those that were not slow in rounds. A round has every query once, so that none runs straight
    /// after itself, and its own spacing in the text, so that no cache of translations answers.
    /// </summary>
    public List<Measurement> Measure(IReadOnlyList<Query> queries)
    {
        var options = lab.Options;
        var fresh = queries.Where(query => !measured.ContainsKey(query)).ToList();
        var runnable = fresh.Where(query => Loading?.Status != Status.Failed && Accepts(query)).ToList();
        if (runnable.Count > 0)
            Console.Error.WriteLine($"{dataset.Name}: {runnable.Count} queries on {name}");

        var first = runnable.Zip(Run(runnable)).ToDictionary();
        var quick = runnable
            .Where(query => first[query].Answer is not null && first[query].Milliseconds <= options.Slow.TotalMilliseconds)
            .ToList();
        var rounds = Enumerable
            .Range(1, options.Repeats == 0 ? 0 : options.Warmups + options.Repeats)
            .SelectMany(round => quick.Select(query => (Round: round, Query: query)))
            .ToList();
        var later = rounds
            .Zip(Run([.. rounds.Select(each => options.Cached ? each.Query : each.Query.Respaced(each.Round))]))
            .Where(each => each.First.Round > options.Warmups)
            .ToLookup(each => each.First.Query, each => each.Second);

        foreach (var query in fresh)
            measured[query] = Combine(query, first.GetValueOrDefault(query) ?? new(Status.NotRun), [.. later[query]]);
        return [.. queries.Select(query => measured[query])];
    }

    public virtual void Dispose() => Folder.Dispose();

    protected virtual Measurement? Store() => null;

    protected virtual bool Accepts(Query query) => !(query.Quadratic && lab.Options.SkipQuadratic);

    /// <summary>One sample for each query, in order.</summary>
    protected abstract IReadOnlyList<Sample> Run(IReadOnlyList<Query> queries);

    protected Measurement Result(string item, Status status) =>
        new(dataset.Name, name, item, status) { InputBytes = dataset.Bytes };

    private Measurement Combine(Query query, Sample first, List<Sample> later)
    {
        var outcome = later.FirstOrDefault(sample => !sample.Answer.Equals(first.Answer)) switch
        {
            null => first,
            { Answer: { } other } => new(Status.Wrong, Note: $"first {first.Answer}, then {other}"),
            var failure => failure,
        };
        if (outcome.Milliseconds > lab.Options.Limit.TotalMilliseconds)
            outcome = new(Status.TimedOut);

        return Result(query.Id, outcome.Status) with
        {
            Runs = outcome.Answer is null ? [] : [.. later.DefaultIfEmpty(first).Select(sample => sample.Milliseconds)],
            Answer = outcome.Answer,
            Note = outcome.Note,
            Quadratic = query.Quadratic,
        };
    }
}
