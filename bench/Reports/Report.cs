using XPathSql.Bench.Suites;
using static XPathSql.Bench.Reports.Markdown;

namespace XPathSql.Bench.Reports;

/// <summary>Writes a page for each suite whose results are in the folder, and the page of targets.</summary>
internal static class Report
{
    /// <summary>Returns the path of the page of targets.</summary>
    public static string Write(string folder)
    {
        Directory.CreateDirectory(folder);
        var results = Suite.All.Keys.Select(suite => SuiteResult.Read(folder, suite)).OfType<SuiteResult>().ToList();
        foreach (var result in results)
        {
            var page = new Markdown(folder, result.Suite);
            var grids = Grid.Of(result);
            page.Paragraph($"# {result.Suite}");
            page.Paragraph($"{result.Method} † marks a single run, and ? an answer that nothing confirmed.");
            if (result.Suite is "scaling" or "steps" or "large" or "tables" && grids is [var small, var large])
                Trends.Scaling(page, small, large);
            foreach (var grid in grids)
            {
                page.Paragraph($"## {grid.Name} ({Number(grid.Bytes / 1e6)} MB)");
                Loads(page, grid);
                if (result.Suite == "proxy")
                    Trends.ProxyLevels(page, grid);
                Summary(page, grid);
                Queries(page, grid);
                Trends.QueryLength(page, grid);
                page.Table(
                    ["Not answered rightly", "Item", "Why"],
                    grid.Cells.Where(cell => cell.Status is Status.Wrong or Status.Failed)
                        .Select(cell => new[] { cell.System, $"`{cell.Item}`", cell.Note ?? "" })
                );
            }

            page.Save();
        }

        var targets = new Markdown(folder, "targets");
        List<Grid> GridsOf(string suite) => Grid.Of(results.Find(result => result.Suite == suite));
        targets.Paragraph("# Targets");
        Targets.Write(targets, GridsOf);
        Speedups.Write(targets, GridsOf);
        targets.Paragraph(string.Join(", ", results.Select(result => $"[{result.Suite}]({result.Suite}.md)")));
        return targets.Save();
    }

    private static void Loads(Markdown page, Grid grid) =>
        page.Table(
            ["Load", "ms", "MB/s", "Peak memory, MB", "Stored, MB", "Stored ÷ XML"],
            grid.Cells.Where(cell => cell.Item == Measurement.Load)
                .Select(load =>
                    new[]
                    {
                        load.System,
                        Time(load),
                        Number(load.InputBytes / 1e3 / load.Milliseconds),
                        Number(load.PeakBytes / 1e6),
                        Number(load.StoredBytes / 1e6),
                        Ratio(load.StoredBytes / (double)load.InputBytes),
                    }
                )
        );

    private static void Summary(Markdown page, Grid grid)
    {
        var engines = grid.Systems.Intersect([Systems.Sqlite, Systems.Postgres]).ToList();
        var common = grid.Queries.Where(query => grid.Systems.All(system => grid.Time(system, query) is not null)).ToList();
        page.Table(
            [
                "System",
                $"Answered, of {grid.Queries.Count}",
                $"Geometric mean of the {common.Count} that all answered, ms",
                "Slowest answer, ms",
                .. engines.Select(engine => $"Time ÷ {engine}'s, where both answered"),
            ],
            grid.Systems.Select(system =>
                (string[])
                    [
                        system,
                        $"{grid.Queries.Count(query => grid.Time(system, query) is not null)}",
                        Number(Grid.GeometricMean(common.Select(query => grid.Time(system, query)))),
                        Number(grid.Queries.Max(query => grid.Time(system, query))),
                        .. engines.Select(engine => Ratio(Grid.GeometricMean(grid.Speedups(engine, system)))),
                    ]
            )
        );
    }

    private static void Queries(Markdown page, Grid grid)
    {
        // Variants of the product get a table for each database.
        var groups = grid.Systems.GroupBy(system => grid.Systems.Count > 8 ? $"{grid.Name}, {system.Split(' ')[0]}" : grid.Name);
        foreach (var systems in groups)
        {
            var compared = systems.Contains(Systems.BaseX) ? systems.Where(Systems.IsProduct).ToList() : [];
            if (grid.Queries.Count > 3 && systems.Count() <= 8)
            {
                var points = systems.SelectMany(system =>
                    grid.Queries.Select(query => (system, query, grid.Time(system, query)))
                );
                page.Chart(Chart.Of(systems.Key, "ms", points));
            }

            page.Table(
                ["Time, ms", .. systems, .. compared.Select(system => $"basex ÷ {system}")],
                grid.Queries.Select(query =>
                    (string[])
                        [
                            $"`{query}`",
                            .. systems.Select(system => Time(grid[system, query]) + Memory(grid[system, query])),
                            .. compared.Select(system => Ratio(grid.Time(Systems.BaseX, query) / grid.Time(system, query))),
                        ]
                )
            );
        }
    }

    private static string Memory(Measurement? cell) => cell?.PeakBytes is { } peak ? $" ({Number(peak / 1e6)} MB)" : "";
}
