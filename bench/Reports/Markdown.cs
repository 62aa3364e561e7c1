using System.Text;

namespace XPathSql.Bench.Reports;

/// <summary>A Markdown page and the charts beside it.</summary>
internal sealed class Markdown(string folder, string name)
{
    private readonly StringBuilder text = new();

    /// <summary>Three significant digits, or a dash.</summary>
    public static string Number(double? value) =>
        value switch
        {
            null => "–",
            >= 100 => $"{value:N0}",
            >= 10 => $"{value:F1}",
            >= 0.1 or 0 => $"{value:F2}",
            _ => $"{value:F3}",
        };

    public static string Ratio(double? value) => value is null ? "–" : $"{Number(value)}×";

    /// <summary>The time in milliseconds, or why there is none.</summary>
    public static string Time(Measurement? measurement) =>
        measurement?.Status switch
        {
            null or Status.NotRun => "not run",
            Status.TimedOut => "stopped",
            Status.Wrong => "wrong",
            Status.Failed => "failed",
            var status => Number(measurement.Milliseconds)
                + (measurement.Runs.Count == 1 ? "†" : "")
                + (status == Status.Ok ? "" : "?"),
        };

    public void Paragraph(string paragraph) => text.Append(paragraph).Append("\n\n");

    public void Table(string[] header, IEnumerable<string[]> rows)
    {
        var lines = rows.ToList();
        if (lines.Count == 0)
            return;
        lines.InsertRange(0, [header, [.. header.Select((_, column) => column == 0 ? "---" : "---:")]]);
        Paragraph(string.Join('\n', lines.Select(cells => $"| {string.Join(" | ", cells.Select(Escape))} |")));
    }

    /// <summary>Adds a chart, unless it has nothing to show.</summary>
    public void Chart(Chart chart)
    {
        if (chart.Points.Count == 0)
            return;
        var words = string.Concat($"{name} {chart.Title}".Select(each => char.IsAsciiLetterOrDigit(each) ? each : ' '));
        var file = string.Join('-', words.ToLowerInvariant().Split(' ', StringSplitOptions.RemoveEmptyEntries)) + ".svg";
        File.WriteAllText(Path.Combine(folder, file), chart.ToSvg());
        Paragraph($"![{chart.Title}]({file})");
    }

    public string Save()
    {
        var path = Path.Combine(folder, $"{name}.md");
        File.WriteAllText(path, text.ToString().TrimEnd() + "\n");
        return path;
    }

    private static string Escape(string cell) => cell.Replace("|", "\\|", StringComparison.Ordinal).ReplaceLineEndings(" ");
}
