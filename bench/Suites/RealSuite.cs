using XPathSql.Bench.Data;

namespace XPathSql.Bench.Suites;

/// <summary>
/// Three real collections, each with queries that its users would ask: locale files, a dictionary and syntax trees.
/// </summary>
internal static class RealSuite
{
    private static readonly string[] Sets = ["cldr", "kanjidic", "treebank"];

    /// <summary>One count for each query, over the whole collection.</summary>
    public static IEnumerable<Measurement> Totals(Lab lab) => Run(lab, query => query with { Text = query.Id, IsTotal = true });

    /// <summary>The same as <c>count()</c>, of which XPathSql gives one for each document and BaseX one in all.</summary>
    public static IEnumerable<Measurement> ByDocument(Lab lab) => Run(lab, query => query);

    /// <summary>The additions to XPath 1.0. Each query is a number, which is summed over the documents.</summary>
    public static IEnumerable<Measurement> Functions(Lab lab) =>
        Sets.SelectMany(name =>
            lab.Measure(
                lab.Data.Collection(name),
                lab.Databases,
                [
                    .. File.ReadLines(Repository.PathOf($"bench/queries/functions-{name}.txt"))
                        .Select(line => new Query(line, line) { IsForEachDocument = true }),
                ]
            )
        );

    private static IEnumerable<Measurement> Run(Lab lab, Func<Query, Query> ask) =>
        Sets.SelectMany(name =>
            lab.Measure(
                lab.Data.Collection(name),
                lab.Databases,
                [.. Query.ReadList(lab.Data.Shared($"workloads/{name}.txt")).Select(ask)]
            )
        );
}
