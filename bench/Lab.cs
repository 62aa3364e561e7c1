using System.Runtime.InteropServices;
using XPathSql.Bench.Contenders;
using XPathSql.Bench.Data;

namespace XPathSql.Bench;

/// <summary>What the suites of one run share: files, servers, and stores that are loaded only once.</summary>
internal sealed class Lab : IDisposable
{
    private readonly CancellationTokenSource cancellation = new();
    private readonly Dictionary<(string Dataset, string System), Contender> contenders = [];
    private readonly PosixSignalRegistration[] signals;
    private readonly Lazy<PostgresHost> postgres;

    public Lab(Options options)
    {
        Options = options;
        Processes = new(Scratch, cancellation.Token);
        Data = new(options, Scratch);
        postgres = new(() => new(options.Postgres));

        // Unwinding stops the cluster and deletes gigabytes of files.
        signals =
        [
            .. new[] { PosixSignal.SIGINT, PosixSignal.SIGTERM }.Select(each => PosixSignalRegistration.Create(each, Cancel)),
        ];
    }

    public Options Options { get; }

    public TempFolder Scratch { get; } = new();

    public ChildProcess Processes { get; }

    public Datasets Data { get; }

    public PostgresHost Postgres => postgres.Value;

    public string Executable => field ??= Options.Executable is { } path ? Path.GetFullPath(path) : Build();

    /// <summary>The product on each chosen database.</summary>
    public string[] Engines => [.. Options.Systems.Where(Systems.IsProduct)];

    /// <summary>The chosen systems that store a shredded document.</summary>
    public string[] Databases => [.. Engines, .. Options.Systems.Intersect([Systems.BaseX])];

    /// <summary>The system with the dataset loaded, now or by an earlier suite.</summary>
    public Contender Load(Dataset dataset, string system)
    {
        if (contenders.TryGetValue((dataset.Name, system), out var known))
            return known;

        Console.Error.WriteLine($"{dataset.Name}: loading {system}");
        Contender contender = system switch
        {
            Systems.BaseX => new BaseXPeer(this, dataset),
            Systems.XPathDocument => new XPathDocumentPeer(this, dataset),
            Systems.Xmllint => new XmllintPeer(this, dataset),
            Systems.PostgresXPath => new PostgresXPathPeer(this, dataset),
            _ => new Product(this, dataset, system),
        };
        contenders.Add((dataset.Name, system), contender);
        contender.Load();
        return contender;
    }

    /// <summary>Each system's load and its checked answers. Where a query has no expected answer, the peers vote.</summary>
    public List<Measurement> Measure(Dataset dataset, IEnumerable<string> systems, IReadOnlyList<Query> queries)
    {
        var loads = new List<Measurement>();
        var answers = new List<Measurement>();
        foreach (var contender in systems.Select(system => Load(dataset, system)))
        {
            if (contender.Loading is { } loading)
                loads.Add(loading);
            answers.AddRange(contender.Measure(queries));
        }

        var expected = queries.ToDictionary(
            query => query.Id,
            query =>
                query.Expected
                ?? answers
                    .Where(each => each.Item == query.Id && each.Answer is not null)
                    .GroupBy(each => each.Answer)
                    .Select(votes =>
                        (Answer: votes.Key, Peers: votes.Count(each => !Systems.IsProduct(each.System)), All: votes.Count())
                    )
                    .Where(votes => votes.Peers > 0)
                    .OrderByDescending(votes => (votes.Peers, votes.All))
                    .FirstOrDefault()
                    .Answer
        );
        return [.. loads, .. answers.Select(each => each.CheckedAgainst(expected[each.Item]))];
    }

    /// <summary>Frees the disk space of a store that no other suite reads.</summary>
    public void Drop(Dataset dataset, string system)
    {
        if (contenders.Remove((dataset.Name, system), out var contender))
            contender.Dispose();
    }

    public void Dispose()
    {
        using var files = Scratch;
        using var server = postgres.IsValueCreated ? postgres.Value : null;
        foreach (var each in contenders.Values.Concat<IDisposable>(signals).Append(cancellation))
            each.Dispose();
    }

    private void Cancel(PosixSignalContext signal)
    {
        signal.Cancel = true;
        cancellation.Cancel();
    }

    private string Build()
    {
        var folder = Scratch.PathOf("cli");
        Processes.Time("dotnet", "build", Repository.PathOf("src/Cli"), "-c", "Release", "-o", folder, "--disable-build-servers");
        return Path.Combine(folder, "xpathsql");
    }
}
