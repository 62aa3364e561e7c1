using XPathSql.Bench.Contenders;
using XPathSql.Bench.Data;

namespace XPathSql.Bench.Suites;

internal static class XMarkSuites
{
    public const string Lookup = "//person[@id='person0']/name";
    public const string Items = "//item";

    public static IEnumerable<Measurement> Workload(Lab lab) =>
        lab.Options.LibraryFactor == lab.Options.Factor
            ? At(lab, lab.Options.Factor, lab.Options.Systems)
            : [.. At(lab, lab.Options.Factor, lab.Databases), .. At(lab, lab.Options.LibraryFactor, lab.Options.Systems)];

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
