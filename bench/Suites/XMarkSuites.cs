using XPathSql.Bench.Contenders;
using XPathSql.Bench.Data;

namespace XPathSql.Bench.Suites;

internal static class XMarkSuites
{
    public const string Lookup = "//person[@id='person0']/name";
    public const string Again = "load again";
    public const string Items = "//item";

    public static IEnumerable<Measurement> Workload(Lab lab) =>
        lab.Options.LibraryFactor == lab.Options.Factor
            ? At(lab, lab.Options.Factor, lab.Options.Systems)
            : [.. At(lab, lab.Options.Factor, lab.Databases), .. At(lab, lab.Options.LibraryFactor, lab.Options.Systems)];

    public static IEnumerable<Measurement> Delivered(Lab lab) =>
        lab.Measure(
            lab.Data.XMark(lab.Options.Factor),
            lab.Databases,
            Query.ReadDeliveries(lab.Data.Shared("xmark/workload.jsonl"))
        );

    /// <summary>The time that the values alone take, for the queries that deliver many.</summary>
    public static IEnumerable<Measurement> Floor(Lab lab)
    {
        const int manyResults = 1000;
        var dataset = lab.Data.XMark(lab.Options.Factor);
        var sizes = lab.Data.Workload(lab.Options.Factor).ToDictionary(query => query.Id, query => query.Expected);
        var queries = Query
            .ReadDeliveries(lab.Data.Shared("xmark/workload.jsonl"))
            .FindAll(query =>
                !query.Quadratic && !query.Text.StartsWith("count(", StringComparison.Ordinal) && sizes[query.Id] >= manyResults
            );
        foreach (var engine in lab.Engines)
        {
            using var reading = new ValueReading(lab, dataset, (Product)lab.Load(dataset, engine));
            foreach (var measurement in reading.Measure(queries))
                yield return measurement.CheckedAgainst(sizes[measurement.Item]);
        }
    }

    /// <summary>The document once more, under another name, into the store that has it.</summary>
    public static IEnumerable<Measurement> Reload(Lab lab)
    {
        var dataset = lab.Data.XMark(lab.Options.Factor);
        foreach (var engine in lab.Engines)
        {
            var store = (Product)lab.Load(dataset, engine);
            var (milliseconds, peak, _) = lab.Processes.Time(store.Command("load", "--name", "again", dataset.Path));
            var counts = File.ReadAllLines(lab.Processes.Time(store.Command("query", $"count({Items}[name])")).OutputFile);
            var first = store.Loading!;
            lab.Drop(dataset, engine);
            yield return first;
            yield return new(
                dataset.Name,
                engine,
                Again,
                counts is [var one, var other] && one == other ? Status.Ok : Status.Wrong
            )
            {
                Runs = [milliseconds],
                PeakBytes = peak,
                InputBytes = dataset.Bytes,
            };
        }
    }

    public static IEnumerable<Measurement> Scaling(Lab lab) =>
        new[] { lab.Options.SmallFactor, lab.Options.Factor }.Distinct().SelectMany(factor => At(lab, factor, lab.Databases));

    public static IEnumerable<Measurement> Load(Lab lab) =>
        lab.Measure(lab.Data.XMark(lab.Options.Factor), lab.Databases, lab.Data.Workload(lab.Options.Factor)[..1]);

    public static IEnumerable<Measurement> WholeProcess(Lab lab)
    {
        var dataset = lab.Data.XMark(lab.Options.Factor);
        string? person = null;
        var name = XmlDigest.OfSource(
            dataset.Path,
            tag =>
            {
                person = tag.Depth <= 2 ? tag.GetAttribute("id") : person;
                return person == "person0" && tag is { Name: "name", Depth: 3 };
            }
        );
        var items = XmlDigest.OfSource(dataset.Path, tag => tag.Name == "item");
        return lab
            .Databases.Select(system => (ShreddedStore)lab.Load(dataset, system))
            .SelectMany(store =>
                new[] { store.Write(Lookup, name, lab.Options.Repeats), store.Write(Items, items, lab.Options.Repeats) }
            );
    }

    private static List<Measurement> At(Lab lab, string factor, string[] systems) =>
        lab.Measure(lab.Data.XMark(factor), systems, lab.Data.Workload(factor));
}
