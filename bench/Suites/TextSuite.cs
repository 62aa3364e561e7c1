using XPathSql.Bench.Contenders;
using XPathSql.Bench.Data;
using XPathSql.Bench.Reports;

namespace XPathSql.Bench.Suites;

/// <summary>The same searches of XMark before and after the text index is added.</summary>
internal static class TextSuite
{
    private const string Indexed = " with the index";

    private static readonly Query[] Rare =
    [
        .. new[]
        {
            "//item[contains(description, 'honorificabilitudinitatibus')]",
            "//text[contains(., 'roundure')]",
            "//text[contains(lower-case(.), 'cherubi')]",
            "//listitem[matches(., '(sympathise|hailstones?) \\w+')]",
        }.Select(Count),
    ];

    /// <summary>Common strings, and short values that the value index serves already. These must not get slower.</summary>
    private static readonly Query[] Others =
    [
        Count("//*[contains(@id, 'person2549')]"),
        Count("//item[contains(description, 'gold')]"),
        Count("//text[contains(., 'the')]"),
    ];

    public static IEnumerable<Measurement> Run(Lab lab)
    {
        var dataset = lab.Data.XMark(lab.Options.Factor);
        Query[] queries = [.. Rare, .. Others];
        var plain = lab.Measure(dataset, lab.Databases, queries);
        foreach (var measurement in plain)
            yield return measurement;
        foreach (var engine in lab.Engines)
        {
            var store = (Product)lab.Load(dataset, engine);
            var (milliseconds, peak, _) = lab.Processes.Time(store.Command("index", "add", "text"));
            yield return new(dataset.Name, engine, "index add text", Status.Ok)
            {
                Runs = [milliseconds],
                PeakBytes = peak,
                StoredBytes = store.StoredBytes - store.Loading?.StoredBytes,
                InputBytes = dataset.Bytes,
            };
            foreach (
                var (query, measurement) in queries.Zip(
                    store.Measure([.. queries.Select(query => query with { Id = query.Id + Indexed })])
                )
            )
                yield return measurement.CheckedAgainst(
                    plain.Find(each => each.System == engine && each.Item == query.Id)?.Answer
                );
            lab.Drop(dataset, engine);
        }
    }

    public static string[] Target(Grid grid) =>
        TargetRows.Row(
            "A rare string's time without the text index ÷ with it, at the least",
            grid,
            "10×",
            engine =>
                TargetRows.AtLeast(Rare.Min(query => grid.Time(engine, query.Id) / grid.Time(engine, query.Id + Indexed)), 10)
        );

    private static Query Count(string xpath) => new(xpath, $"count({xpath})");
}
