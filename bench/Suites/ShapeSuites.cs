using XPathSql.Bench.Contenders;
using XPathSql.Bench.Data;

namespace XPathSql.Bench.Suites;

/// <summary>Generated trees, which need no outside file.</summary>
internal static class ShapeSuites
{
    /// <summary>Queries that grow are named by family, this, and their number of repeats.</summary>
    public const string Times = " × ";

    private static readonly TreeShape Bulk = new("generated", 5, 8, 10);

    private static readonly (string Family, Func<int, string> Build)[] Growing =
    [
        ("child steps", length => "/root" + Repeat("/*", length)),
        ("descendant steps", length => Repeat("//a1", length)),
        ("steps down and up", length => "//a1" + Repeat("/a2/..", length)),
        ("predicates", length => "//a1" + string.Concat(Enumerable.Range(1, length).Select(key => $"[@key!={key}]"))),
        ("nested predicates", length => "//a1" + Repeat("[*", length) + Repeat("]", length)),
    ];

    public static IEnumerable<Measurement> Shapes(Lab lab)
    {
        List<Query> queries =
        [
            .. Query.ReadList(Repository.PathOf("bench/queries/shapes.txt")),
            .. from each in Growing
            from length in Enumerable.Range(0, 4).Select(power => 1 << power)
            select Query.Of(each.Build(length)) with
            {
                Id = $"{each.Family}{Times}{length}",
            },
        ];
        return lab.Options.Shapes.SelectMany(shape =>
            lab.Measure(lab.Data.Tree(shape, lab.Options.ShapeMegabytes), lab.Options.Systems, queries)
        );
    }

    /// <summary>
    /// The product's time and memory for loading a file and streaming all of it back, at a tenth of the size and in full.
    /// </summary>
    public static IEnumerable<Measurement> Large(Lab lab)
    {
        foreach (var megabytes in new[] { lab.Options.LargeMegabytes / 10, lab.Options.LargeMegabytes })
        {
            var dataset = lab.Data.Tree(Bulk, megabytes);
            var digest = XmlDigest.OfSource(dataset.Path, tag => tag.Depth == 1);
            foreach (var engine in lab.Engines)
            {
                var store = (Product)lab.Load(dataset, engine);
                yield return store.Loading!;
                yield return store.Write("/root/*", digest, runs: 1);
                lab.Drop(dataset, engine);
            }
        }
    }

    private static string Repeat(string text, int count) => string.Concat(Enumerable.Repeat(text, count));
}
