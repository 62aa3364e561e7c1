namespace XPathSql.Cli.Output;

/// <summary>Quantities as people read them.</summary>
internal static class Amounts
{
    public static string Count(long count, string noun) => $"{count:N0} {noun}{(count == 1 ? "" : "s")}";

    public static string Size(long bytes) =>
        bytes switch
        {
            < 1_000 => $"{bytes} B",
            < 1_000_000 => $"{bytes / 1e3:F1} kB",
            < 1_000_000_000 => $"{bytes / 1e6:F1} MB",
            _ => $"{bytes / 1e9:F2} GB",
        };

    public static string Speed(long bytes, TimeSpan time) => $"{bytes / 1e6 / time.TotalSeconds:F1} MB/s";
}
