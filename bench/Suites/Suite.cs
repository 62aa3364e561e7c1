namespace XPathSql.Bench.Suites;

internal static class Suite
{
    /// <summary>In place of a suite: measure nothing, and write the tables and charts again.</summary>
    public const string ReportOnly = "report";

    public static readonly OrderedDictionary<string, Func<Lab, IEnumerable<Measurement>>> All = new()
    {
        ["real"] = RealSuite.Totals,
        ["real-by-document"] = RealSuite.ByDocument,
        ["functions"] = RealSuite.Functions,
        ["text"] = TextSuite.Run,
        ["sequences"] = SequenceSuite.Run,
        ["delivered"] = XMarkSuites.Delivered,
        ["floor"] = XMarkSuites.Floor,
        ["workload"] = XMarkSuites.Workload,
        ["scaling"] = XMarkSuites.Scaling,
        ["load"] = XMarkSuites.Load,
        ["process"] = XMarkSuites.WholeProcess,
        ["reload"] = XMarkSuites.Reload,
        ["tables"] = TableSuite.Run,
        ["requests"] = RequestSuite.Run,
        ["exports"] = ExportSuite.Small,
        ["dump"] = ExportSuite.Large,
        ["files"] = FileSuite.Run,
        ["shapes"] = ShapeSuites.Shapes,
        ["large"] = ShapeSuites.Large,
        ["collection"] = CollectionSuites.Collection,
        ["update"] = CollectionSuites.Update,
        ["changes"] = ChangeSuite.Run,
        ["schemas"] = SchemaSuites.Compare,
        ["labels"] = SchemaSuites.Labels,
        ["joins"] = SchemaSuites.Joins,
        ["proxy"] = SchemaSuites.ProxyLevels,
        ["steps"] = SchemaSuites.Steps,
        ["rebuild"] = SchemaSuites.Rebuild,
    };
}
