using static XPathSql.Bench.Reports.Markdown;

namespace XPathSql.Bench.Reports;

/// <summary>The cells of the page of targets.</summary>
internal static class TargetRows
{
    private static readonly string[] Engines = [Systems.Sqlite, Systems.Postgres];

    public static string[] Row(string what, Grid grid, string target, Func<string, string> result) =>
        [what, grid.Name, target, .. Engines.Select(engine => grid.Systems.Contains(engine) ? result(engine) : "not run")];

    public static string[] Memory(string activity, Grid grid, string item) =>
        Row($"Peak memory, {activity}", grid, "300 MB", engine => AtMost(grid[engine, item]?.PeakBytes / 1e6, 300, " MB"));

    public static string AtLeast(double? value, double least) => Judged(value, value >= least, "×");

    public static string AtMost(double? value, double most, string unit = "×") => Judged(value, value <= most, unit);

    private static string Judged(double? value, bool met, string unit) =>
        value is null ? "no result"
        : met ? Number(value) + unit
        : $"**{Number(value)}{unit}, missed**";

    public static string Misses(List<string> items, Func<string, bool> meets) =>
        items.Count == 0 ? "no result"
        : items.All(meets) ? "none"
        : $"**{string.Join(", ", items.Where(item => !meets(item)))}**";
}
