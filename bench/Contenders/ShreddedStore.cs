using XPathSql.Bench.Data;

namespace XPathSql.Bench.Contenders;

/// <summary>A database with a command line, which can also be timed as a whole process.</summary>
internal abstract class ShreddedStore(Lab lab, Dataset dataset, string name) : ProcessContender(lab, dataset, name)
{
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
}
