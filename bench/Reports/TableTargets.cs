using XPathSql.Bench.Suites;
using static XPathSql.Bench.Reports.TargetRows;

namespace XPathSql.Bench.Reports;

internal static class TableTargets
{
    public static IEnumerable<string[]> Rows(List<Grid> tables)
    {
        if (tables is not [var small, var large])
            yield break;

        string[] Against(string what, string item, string peer, double most) =>
            Row(what, large, $"{most}×", engine => AtMost(large.Time(engine, item) / large.Time(engine, peer), most));

        yield return Against("Flattening people and auctions ÷ the first load", TableSuite.Flatten, Measurement.Load, 2);
        yield return Memory("flattening", small, TableSuite.Flatten);
        yield return Memory("flattening", large, TableSuite.Flatten);
        yield return Against("Lookup in a materialized table ÷ a hand-made one", TableSuite.Kept, TableSuite.HandMade, 1.2);
        yield return Against("Filter on a view's column ÷ reading that column", TableSuite.Filter, TableSuite.Column, 2);
        var linear = Math.Round(1.5 * large.Bytes / small.Bytes);
        foreach (var item in new[] { TableSuite.Join, TableSuite.Reference })
            yield return Row(
                $"Time to {item} ÷ that on {small.Name}",
                large,
                $"{linear}×",
                engine => AtMost(large.Time(engine, item) / small.Time(engine, item), linear)
            );
    }
}
