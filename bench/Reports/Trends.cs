using XPathSql.Bench.Suites;
using static XPathSql.Bench.Reports.Markdown;

namespace XPathSql.Bench.Reports;

/// <summary>Time and size against a quantity that grows: the data, the query, or the proxy level.</summary>
internal static class Trends
{
    public static void Scaling(Markdown page, Grid small, Grid large)
    {
        var growth = (double)large.Bytes / small.Bytes;
        double? Slowdown(string system, string item) => large.Time(system, item) / small.Time(system, item);
        double? Factor(string system) =>
            large.Queries.Where(query => Slowdown(system, query) is not null).ToList() is { Count: > 0 } both
                ? both.Sum(query => large.Time(system, query)) / both.Sum(query => small.Time(system, query)) / growth
                : null;

        page.Paragraph($"## From {small.Name} to {large.Name}: {Ratio(growth)} the data");
        page.Paragraph(
            "XPathMark's scalability factor is the speed (bytes ÷ mean query time) on the smaller document divided by that on "
                + "the larger: 1 is linear, and less is better. It counts the queries answered at both sizes."
        );
        page.Table(["System", "Scalability factor"], large.Systems.Select(system => new[] { system, Number(Factor(system)) }));
        page.Table(
            ["Growth in time", .. large.Systems],
            large
                .Queries.Prepend(Measurement.Load)
                .Select(item => (string[])[$"`{item}`", .. large.Systems.Select(system => Ratio(Slowdown(system, item)))])
        );
        page.Chart(
            Chart.Of(
                $"Growth in time for {growth:F0} times the data",
                "ratio",
                large.Systems.SelectMany(system => large.Queries.Select(query => (system, query, Slowdown(system, query))))
            )
        );
    }

    public static void QueryLength(Markdown page, Grid grid)
    {
        var families = grid
            .Cells.Where(cell => cell.Item.Contains(ShapeSuites.Times, StringComparison.Ordinal))
            .GroupBy(cell => cell.Item.Split(ShapeSuites.Times)[0]);
        foreach (var family in families)
        {
            var points = family.Select(cell => (cell.System, cell.Item.Split(ShapeSuites.Times)[1], cell.Milliseconds));
            page.Chart(Chart.Of($"{grid.Name}: number of {family.Key}", "ms", points) with { Lines = true });
        }
    }

    public static void ProxyLevels(Markdown page, Grid grid)
    {
        void Draw(string title, string unit, Func<string, double?> value)
        {
            var points = grid
                .Systems.Select(system => (Words: system.Split(' '), Value: value(system)))
                .OrderBy(each => int.Parse(each.Words[2], null))
                .Select(each => ($"{each.Words[0]} {each.Words[1]}", $"level {each.Words[2]}", each.Value));
            page.Chart(Chart.Of(title, unit, points) with { Lines = true });
        }

        Draw("Size against proxy level", "MB", system => grid[system, Measurement.Load]?.StoredBytes / 1e6);
        Draw(
            "Time against proxy level",
            $"ms, geometric mean of {string.Join(", ", grid.Queries)}",
            system =>
                grid.Queries.Select(query => grid.Time(system, query)).ToList() is var times && !times.Contains(null)
                    ? Grid.GeometricMean(times)
                    : null
        );
    }
}
