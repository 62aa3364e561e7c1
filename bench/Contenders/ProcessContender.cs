using XPathSql.Bench.Data;

namespace XPathSql.Bench.Contenders;

/// <summary>
/// A program that answers a list of queries in one process. After a stall or a crash, a new one takes the rest.
/// </summary>
internal abstract class ProcessContender(Lab lab, Dataset dataset, string name) : Contender(lab, dataset, name)
{
    // Goes first in every process, so that starting up counts against no query.
    private static readonly Query Opening = new("opening", "count(/*)");

    protected sealed override IReadOnlyList<Sample> Run(IReadOnlyList<Query> queries)
    {
        var samples = new Sample?[queries.Count];
        while (Enumerable.Range(0, queries.Count).Where(index => samples[index] is null).ToList() is { Count: > 0 } pending)
        {
            var (command, input) = Prepare([Opening, .. pending.Select(index => queries[index])]);
            var (lines, killed) = Lab.Processes.Watch(command, input, ShowsProgress, Lab.Options.Limit + TimeSpan.FromSeconds(1));
            var (answered, reached) = Parse(lines, killed);
            var failure = new Sample(Status.Failed, Note: string.Join(' ', lines.TakeLast(2).Select(line => line.Text)));

            // Only a query that the program stopped at gives a reason to start another.
            var stopped = reached > 0 && reached <= pending.Count;
            for (var i = 0; i < pending.Count; i++)
                samples[pending[i]] = answered.GetValueOrDefault(i + 1) ?? (stopped ? null : failure);
            if (stopped)
                samples[pending[reached - 1]] = killed ? new(Status.TimedOut) : failure;
        }

        return samples!;
    }

    /// <summary>The command line, and the text for its standard input.</summary>
    protected abstract (string[] Command, string Input) Prepare(IReadOnlyList<Query> queries);

    protected abstract bool ShowsProgress(string line);

    /// <summary>The samples by index, and how many queries the program got past.</summary>
    protected abstract (Dictionary<int, Sample>, int) Parse(List<OutputLine> lines, bool killed);

    protected static (Dictionary<int, Sample>, int) InOrder(List<Sample> samples) =>
        (samples.Index().ToDictionary(), samples.Count);
}
