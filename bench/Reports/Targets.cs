using XPathSql.Bench.Contenders;
using XPathSql.Bench.Suites;
using static XPathSql.Bench.Reports.Markdown;
using static XPathSql.Bench.Reports.TargetRows;

namespace XPathSql.Bench.Reports;

/// <summary>The project's performance targets, each from the results of one suite.</summary>
internal static class Targets
{
    private const string BaseX = Systems.BaseX;
    private const string Load = Measurement.Load;

    public static void Write(Markdown page, Func<string, List<Grid>> results) =>
        page.Table(
            ["What", "Data", "Target", "SQLite", "PostgreSQL"],
            [
                .. Rows(results),
                .. TableTargets.Rows(results("tables")),
                .. RequestTargets.Rows(results("requests")),
                .. ExportTargets.Rows(results("exports"), results("dump")),
                .. results("text").Select(TextSuite.Target),
            ]
        );

    private static IEnumerable<string[]> Rows(Func<string, List<Grid>> results)
    {
        foreach (var row in Planning(results("real"), results("delivered")))
            yield return row;
        if ((results("delivered"), results("floor")) is ([var delivered], [var floor]))
        {
            double? Least(string engine, string query) =>
                floor.Time(ValueReading.NameFor(engine), query) ?? delivered.Time(engine, query);
            yield return Row(
                $"The same, if the {floor.Queries.Count} with many results cost only the reading of their values",
                delivered,
                "",
                engine =>
                    Ratio(
                        Grid.GeometricMean(delivered.Queries.Select(query => delivered.Time(BaseX, query) / Least(engine, query)))
                    )
            );
        }

        if (results("reload") is [var reload])
            yield return Row(
                "Second load ÷ the first",
                reload,
                "2×",
                engine => AtMost(reload.Time(engine, XMarkSuites.Again) / reload.Time(engine, Load), 2)
            );

        if (results("workload") is [var workload, ..])
        {
            var finished = workload.Queries.Where(query => workload.Time(BaseX, query) is not null).ToList();
            var quadratic = workload.Cells.Where(cell => cell.Quadratic).Select(cell => cell.Item).Distinct().ToList();
            yield return Row(
                $"Speed-up over BaseX, geometric mean of its {finished.Count} answers",
                workload,
                "3× / 1×",
                engine =>
                    workload.Speedups(engine, BaseX) is var ratios && ratios.Count < finished.Count
                        ? $"**{finished.Count - ratios.Count} not answered**; {Ratio(Grid.GeometricMean(ratios))} on the rest"
                        : AtLeast(Grid.GeometricMean(ratios), engine == Systems.Sqlite ? 3 : 1)
            );
            yield return Row(
                "Queries over 50 ms and over twice BaseX's time",
                workload,
                "none",
                engine =>
                    Misses(
                        finished,
                        query =>
                            workload.Time(engine, query) is { } time && (time < 50 || time <= 2 * workload.Time(BaseX, query))
                    )
            );
            yield return Row(
                $"Slowest of the {quadratic.Count} that are quadratic in peers",
                workload,
                "2 s",
                engine =>
                    quadratic.All(query => workload.Time(engine, query) is not null)
                        ? AtMost(quadratic.Max(query => workload.Time(engine, query)) / 1000, 2, " s")
                        : Misses(quadratic, query => workload.Time(engine, query) <= 2000)
            );
        }

        if (results("scaling") is [var small, var large])
        {
            var most = 1.5 * large.Bytes / small.Bytes;
            yield return Row(
                $"Loads and queries over {most:F0}× their time on {small.Name}",
                large,
                "none",
                engine => Misses([Load, .. large.Queries], item => large.Time(engine, item) / small.Time(engine, item) <= most)
            );
        }

        if (results("load") is [var load])
        {
            yield return Row(
                "Load time ÷ BaseX's",
                load,
                "1×",
                engine => AtMost(load.Time(engine, Load) / load.Time(BaseX, Load), 1)
            );
            yield return Memory("loading", load, Load);
            yield return Row(
                "Stored size ÷ XML",
                load,
                "1.87× on SQLite",
                engine =>
                    AtMost(
                        load[engine, Load]?.StoredBytes / (double)load.Bytes,
                        engine == Systems.Sqlite ? 1.87 : double.MaxValue
                    )
            );
        }

        if (results("large") is [.., var huge])
        {
            yield return Memory("loading", huge, Load);
            yield return Memory("streaming results", huge, huge.Queries[0]);
        }

        if (results("process") is [var process])
        {
            yield return Memory("streaming results", process, XMarkSuites.Items);
            foreach (var (xpath, least) in new[] { (XMarkSuites.Lookup, 4), (XMarkSuites.Items, 1) })
            {
                yield return Row(
                    $"Whole process, `{xpath}`: speed-up over BaseX",
                    process,
                    $"{least}×",
                    engine => AtLeast(process.Time(BaseX, xpath) / process.Time(engine, xpath), least)
                );
            }
        }

        if (results("collection") is [var many, var one])
        {
            const string query = CollectionSuites.Selective;
            yield return Row(
                "Load rate ÷ that of one large file",
                many,
                "0.5×",
                engine => AtLeast(many.Bytes / many.Time(engine, Load) / (one.Bytes / one.Time(engine, Load)), 0.5)
            );
            yield return Row(
                "Selective query: speed-up over xpath()",
                many,
                "100×",
                engine => AtLeast(many.Time(Systems.PostgresXPath, query) / many.Time(engine, query), 100)
            );
        }

        if (results("update") is [var few, var full])
        {
            foreach (var item in full.Queries)
            {
                yield return Row(
                    $"Time to {item} ÷ that with {few.Name}",
                    full,
                    "about 1×",
                    engine => $"{Ratio(full.Time(engine, item) / few.Time(engine, item))} ({Time(full[engine, item])} ms)"
                );
            }
        }
    }

    /// <summary>
    /// A query that BaseX answers and the product does not counts as slow, and leaves its mean without a result.
    /// </summary>
    private static IEnumerable<string[]> Planning(List<Grid> real, List<Grid> delivered)
    {
        static List<double?> Ratios(Grid grid, string engine) =>
            [
                .. grid
                    .Queries.Where(query => grid.Time(BaseX, query) is not null)
                    .Select(query => grid.Time(BaseX, query) / grid.Time(engine, query)),
            ];
        static double? Mean(IEnumerable<Grid> grids, string engine) =>
            grids.SelectMany(grid => Ratios(grid, engine)).ToList() is var all && all.Contains(null)
                ? null
                : Grid.GeometricMean(all);
        static string[] Speed(string what, List<Grid> grids, double sqlite, double postgres, Func<string, double?> mean) =>
            Over(
                grids,
                Row(
                    what,
                    grids[0],
                    $"{sqlite}× / {postgres}×",
                    engine => AtLeast(mean(engine), engine == Systems.Sqlite ? sqlite : postgres)
                )
            );
        static string[] Over(List<Grid> grids, string[] row) =>
            [row[0], string.Join(", ", grids.Select(grid => grid.Name)), .. row[2..]];

        if (real.Count > 0)
        {
            yield return Speed("Speed-up over BaseX, counted", real, 5, 2.5, engine => Mean(real, engine));
            yield return Speed("The same for the worst set", real, 1.5, 1, engine => real.Min(grid => Mean([grid], engine)));
        }

        if (delivered.Count > 0)
            yield return Speed(
                "Speed-up over BaseX, string-values delivered",
                delivered,
                4,
                2.5,
                engine => Mean(delivered, engine)
            );
        List<Grid> both = [.. real, .. delivered];
        if (both.Count > 0)
        {
            string Slow(string engine) =>
                both.SelectMany(grid =>
                        grid.Queries.Where(query =>
                            grid.Time(BaseX, query) is { } peer && !(grid.Time(engine, query) <= Math.Max(20, 2 * peer))
                        )
                    )
                    .ToList()
                    is [_, ..] slow
                    ? $"**{string.Join(", ", slow.Select(query => $"`{query}`"))}**"
                    : "none";
            yield return Over(both, Row("Queries over 20 ms and over twice BaseX's time", both[0], "none", Slow));
        }
    }
}
