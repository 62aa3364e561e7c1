using XPathSql.Bench.Suites;
using static XPathSql.Bench.Reports.TargetRows;

namespace XPathSql.Bench.Reports;

internal static class ExportTargets
{
    public static IEnumerable<string[]> Rows(List<Grid> small, List<Grid> large)
    {
        string[] Against(Grid grid, string item, string peer, double most) =>
            Row(
                $"Time of a {item} ÷ a {peer}",
                grid,
                $"{most}×",
                engine => AtMost(grid.Time(engine, item) / grid.Time(engine, peer), most)
            );
        return
        [
            .. small.Select(grid => Against(grid, ExportSuite.Recovering, ExportSuite.Strict, 1.3)),
            .. small.Select(grid => Against(grid, ExportSuite.Column, ExportSuite.Folder, 1.1)),
            .. large.SelectMany(grid => grid.Queries.Select(item => Memory(item, grid, item))),
        ];
    }
}
