namespace XPathSql.Bench.Reports;

/// <summary>The measurements of one dataset, by system and item.</summary>
internal sealed class Grid(IReadOnlyList<Measurement> cells)
{
    public string Name => cells[0].Dataset;

    public long Bytes => cells[0].InputBytes;

    public IReadOnlyList<Measurement> Cells => cells;

    public List<string> Systems => [.. cells.Select(cell => cell.System).Distinct()];

    /// <summary>Every item but the load.</summary>
    public List<string> Queries => [.. cells.Select(cell => cell.Item).Except([Measurement.Load])];

    public Measurement? this[string system, string item] =>
        cells.FirstOrDefault(cell => cell.System == system && cell.Item == item);

    public static List<Grid> Of(SuiteResult? result) =>
        [.. (result?.Measurements ?? []).GroupBy(each => each.Dataset).Select(group => new Grid([.. group]))];

    public static double? GeometricMean(IEnumerable<double?> values) =>
        values.OfType<double>().ToList() is { Count: > 0 } known ? Math.Exp(known.Average(Math.Log)) : null;

    /// <summary>The median, but no less than 0.1 ms, the smallest time that the product prints.</summary>
    public double? Time(string system, string item) => this[system, item]?.Milliseconds is { } time ? Math.Max(time, 0.1) : null;

    /// <summary>How many times faster the system is than the peer, on each query that both answered rightly.</summary>
    public List<double?> Speedups(string system, string peer) =>
        [.. Queries.Select(query => Time(peer, query) / Time(system, query)).Where(ratio => ratio is not null)];
}
