using XPathSql.Bench.Contenders;
using XPathSql.Bench.Data;

namespace XPathSql.Bench.Suites;

/// <summary>
/// Twigs on collections of records, before and after the sequence index is added: in the default schema, which has a value
/// index to compete with, and in one that has none.
/// </summary>
internal static class SequenceSuite
{
    private const string Indexed = " with the index";
    private const string Unindexed = "accelerator";

    private static readonly string[] People =
    [
        "/person[@id = 'person100']/name",
        "/person[address/city = 'Zurich'][profile/gender = 'male']/name",
        "/person[address/country = 'United States'][profile[education = 'College'][gender = 'female'][business = 'Yes']]",
        "/person[homepage][creditcard][profile/age][address/province]",
    ];

    private static readonly string[] Sentences =
    [
        "//Node[@Mood = 'Optative'][@Tense = 'Aorist']",
        "//Node[@Tense = 'Perfect'][@Voice = 'Passive'][@Mood = 'Participle']",
        "//Node[@Cat = 'pp']/Node[@Cat = 'np']/Node[@Cat = 'det']",
    ];

    public static IEnumerable<Measurement> Run(Lab lab) =>
        Compare(lab, lab.Data.People(lab.Options.Factor), People).Concat(Compare(lab, lab.Data.Sentences(), Sentences));

    /// <summary>Every answer must be the one that the first store gave without the index.</summary>
    private static IEnumerable<Measurement> Compare(Lab lab, Dataset dataset, string[] xpaths)
    {
        Query[] queries = [.. xpaths.Select(xpath => new Query(xpath, xpath) { IsTotal = true })];
        List<Measurement>? first = null;
        foreach (var system in lab.Engines.SelectMany(engine => new[] { engine, $"{engine} {Unindexed}" }))
        {
            var store = (Product)lab.Load(dataset, system);
            var plain = store.Measure(queries);
            first ??= plain;
            var (milliseconds, peak, _) = lab.Processes.Time(store.Command("index", "add", "sequences"));
            var indexed = store.Measure([.. queries.Select(query => query with { Id = query.Id + Indexed })]);

            if (store.Loading is { } loading)
                yield return loading;
            yield return new(dataset.Name, system, "index add sequences", Status.Ok)
            {
                Runs = [milliseconds],
                PeakBytes = peak,
                StoredBytes = store.StoredBytes - store.Loading?.StoredBytes,
                InputBytes = dataset.Bytes,
            };
            foreach (var (index, isFiltered) in AreFiltered(store, xpaths).Index())
            {
                var after = indexed[index].CheckedAgainst(first[index].Answer);
                yield return plain[index].CheckedAgainst(first[index].Answer);
                yield return after with
                {
                    Note = after.Note ?? (isFiltered ? "the plan uses the index" : "the plan does without it"),
                };
            }

            lab.Drop(dataset, system);
        }
    }

    private static List<bool> AreFiltered(Product product, string[] xpaths)
    {
        using var connection = product.Connect();
        var store = XmlStore.Open(connection);
        return
        [
            .. xpaths.Select(xpath =>
                store.Translate(xpath, translation: new() { Specialized = true }).Rewrites.Contains("match-sequences")
            ),
        ];
    }
}
