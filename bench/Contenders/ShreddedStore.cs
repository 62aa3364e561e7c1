using XPathSql.Bench.Data;

namespace XPathSql.Bench.Contenders;

/// <summary>A database with a command line, which can also be timed as a whole process.</summary>
internal abstract class ShreddedStore(Lab lab, Dataset dataset, string name) : ProcessContender(lab, dataset, name)
{
    /// <summary>Where the running command writes its values, if it delivers any.</summary>
    private DeliveredText? delivered;

    /// <summary>Times a process that writes nodes out as XML, and checks the <see cref="XmlDigest"/> of what it wrote.</summary>
    public Measurement Write(string xpath, double digest, int runs)
    {
        Console.Error.WriteLine($"{Dataset.Name}: {Name} writes {xpath}");
        try
        {
            var results = Enumerable.Range(0, Math.Max(runs, 1)).Select(_ => Lab.Processes.Time(WriteCommand(xpath))).ToList();
            var measurement = Result(xpath, Status.Unchecked) with
            {
                Runs = [.. results.Select(result => result.Milliseconds)],
                PeakBytes = results.Max(result => result.PeakBytes),
                Answer = XmlDigest.OfOutput(results[^1].OutputFile),
            };
            return measurement.CheckedAgainst(digest);
        }
        catch (Exception failure) when (failure is BenchException or System.Xml.XmlException)
        {
            return Result(xpath, Status.Failed) with { Note = failure.Message };
        }
    }

    protected abstract string[] WriteCommand(string xpath);

    /// <summary>
    /// A command that writes the queries' string-values to a file, and the time of each and of each mark to its output.
    /// </summary>
    protected abstract string[] DeliverCommand(IReadOnlyList<Query> queries, DeliveredText text);

    /// <summary>The time that a line of output reports, if it does.</summary>
    protected abstract double? TimeIn(string line);

    protected abstract string[] CountCommand(IReadOnlyList<Query> queries);

    protected abstract (Dictionary<int, Sample>, int) ParseCounts(List<OutputLine> lines, bool killed);

    protected sealed override (string[], string) Prepare(IReadOnlyList<Query> queries)
    {
        delivered = queries[^1].Delivers ? new(Folder.PathOf("delivered.txt")) : null;
        return (delivered is null ? CountCommand(queries) : DeliverCommand(queries, delivered), "");
    }

    protected sealed override (Dictionary<int, Sample>, int) Parse(List<OutputLine> lines, bool killed)
    {
        if (delivered is null)
            return ParseCounts(lines, killed);
        var times = lines.Select(line => TimeIn(line.Text)).OfType<double>().Where((_, index) => index % 2 == 0);
        List<Sample> samples = [.. times.Zip(delivered.Lengths(), (time, length) => Sample.Answered(time, length))];
        File.Delete(delivered.Path);
        return InOrder(samples);
    }
}
