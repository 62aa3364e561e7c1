using static XPathSql.Bench.Reports.Markdown;

namespace XPathSql.Bench.Reports;

/// <summary>
/// How the product compares with BaseX over whole sets of queries. A mean can hide many losses behind a few large wins, so the
/// median and the number of losses stand beside it.
/// </summary>
internal static class Speedups
{
    private static readonly string[] Suites = ["delivered", "workload", "real", "real-by-document", "functions"];

    public static void Write(Markdown page, Func<string, List<Grid>> results) =>
        page.Table(
            ["Suite", "Data", "System", "Queries", "Geometric mean", "Median", "BaseX is faster on"],
            from suite in Suites
            let all = results(suite)
            from grids in all.Select(grid => new List<Grid> { grid }).Concat(all.Count > 1 ? [all] : [])
            from engine in new[] { Systems.Sqlite, Systems.Postgres }
            let ratios = grids.SelectMany(grid => grid.Speedups(engine, Systems.BaseX)).Order().ToList()
            where ratios.Count > 0
            select new[]
            {
                suite,
                grids is [var only] ? only.Name : "all",
                engine,
                $"{ratios.Count}",
                Ratio(Grid.GeometricMean(ratios)),
                Ratio((ratios[(ratios.Count - 1) / 2] + ratios[ratios.Count / 2]) / 2),
                $"{ratios.Count(ratio => ratio < 1)}",
            }
        );
}
