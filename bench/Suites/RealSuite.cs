using XPathSql.Bench.Data;

namespace XPathSql.Bench.Suites;

/// <summary>Three real collections, each with queries that its users would ask: locale files, a dictionary and syntax trees.</summary>
internal static class RealSuite
{
    private static readonly string[] Sets = ["cldr", "kanjidic", "treebank"];

    public static IEnumerable<Measurement> Run(Lab lab) =>
        Sets.SelectMany(name =>
            lab.Measure(lab.Data.Collection(name), lab.Databases, Query.ReadList(lab.Data.Shared($"workloads/{name}.txt")))
        );
}
