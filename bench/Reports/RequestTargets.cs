using XPathSql.Bench.Suites;
using static XPathSql.Bench.Reports.TargetRows;

namespace XPathSql.Bench.Reports;

internal static class RequestTargets
{
    public static IEnumerable<string[]> Rows(List<Grid> requests)
    {
        if (requests is not [var grid])
            yield break;
        double? Ratio(string engine, string item, string peer) => grid.Time(engine, item) / grid.Time(engine, peer);
        string[] Against(string item, string peer, double sqlite, double postgres) =>
            Row(
                $"Time of {item} ÷ {peer}",
                grid,
                $"{sqlite}× / {postgres}×",
                engine => AtMost(Ratio(engine, item, peer), engine == Systems.Sqlite ? sqlite : postgres)
            );

        yield return Against(RequestSuite.Kept, RequestSuite.Plain, 5, 3);
        yield return Against(RequestSuite.Opened, RequestSuite.Plain, 15, 6);
        yield return Against(RequestSuite.LongKey, RequestSuite.Plain, 10, 6);
        yield return Against(RequestSuite.FromSequence, RequestSuite.FromFiles, 1.1, 1.1);
        yield return Row(
            "Rate of 8 writers ÷ 1",
            grid,
            "1× / 4×",
            engine => AtLeast(Ratio(engine, RequestSuite.OneWriter, RequestSuite.EightWriters), engine == Systems.Sqlite ? 1 : 4)
        );
        yield return Row(
            "The same for plain inserts",
            grid,
            "",
            engine => Markdown.Ratio(Ratio(engine, RequestSuite.OneInserter, RequestSuite.EightInserters))
        );
        yield return Row(
            "The same for the store, in SQLite's deferred transactions",
            grid,
            "",
            engine => Markdown.Ratio(Ratio(engine, RequestSuite.OneWriter, RequestSuite.EightDeferred))
        );
    }
}
