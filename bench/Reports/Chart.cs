using System.Xml.Linq;

namespace XPathSql.Bench.Reports;

/// <summary>Values on a logarithmic axis against categories, with one colour for each series.</summary>
internal sealed record Chart(
    string Title,
    string Unit,
    List<string> Categories,
    List<(string Series, string Category, double Value)> Points
)
{
    private const int Width = 960;
    private const int Left = 70;
    private const int Right = 780;
    private const int Top = 44;
    private const int Bottom = 340;

    private static readonly XNamespace Svg = "http://www.w3.org/2000/svg";

    private static readonly string[] Colours =
    [
        "#0072b2",
        "#009e73",
        "#d55e00",
        "#cc79a7",
        "#e69f00",
        "#56b4e9",
        "#444444",
        "#999933",
    ];

    /// <summary>Joins the points of a series, for categories that are steps of one quantity.</summary>
    public bool Lines { get; init; }

    /// <summary>A point without a value is left out, and its category keeps its place.</summary>
    public static Chart Of(string title, string unit, IEnumerable<(string Series, string Category, double? Value)> points)
    {
        var all = points.ToList();
        var known = all.Where(point => point.Value > 0).Select(point => (point.Series, point.Category, point.Value!.Value));
        return new(title, unit, [.. all.Select(point => point.Category).Distinct()], [.. known]);
    }

    public string ToSvg()
    {
        var low = (int)Math.Floor(Math.Log10(Points.Min(point => point.Value)));
        var high = Math.Max((int)Math.Ceiling(Math.Log10(Points.Max(point => point.Value))), low + 1);
        double X(string category) =>
            Math.Round(Left + ((Right - Left) * (Categories.IndexOf(category) + 0.5) / Categories.Count), 1);
        double Y(double value) => Math.Round(Bottom - ((Bottom - Top) * (Math.Log10(value) - low) / (high - low)), 1);

        var height = Bottom + 40 + (Math.Min(Categories.Max(category => category.Length), 40) * 5);
        List<XElement> parts = [Shape("rect", ("width", Width), ("height", height), ("fill", "white"))];
        parts.Add(Label(Left, 24, $"{Title} ({Unit})", ("font-size", 15), ("font-weight", "bold")));

        int[] multiples = high - low <= 2 ? [1, 2, 5] : [1];
        var ticks = Enumerable.Range(low, high - low).SelectMany(power => multiples.Select(each => each * Math.Pow(10, power)));
        foreach (var tick in ticks.Append(Math.Pow(10, high)))
        {
            parts.Add(Shape("path", ("d", $"M{Left} {Y(tick)}H{Right}"), ("stroke", "#ddd")));
            parts.Add(Label(Left - 8, Y(tick) + 4, $"{tick:#,0.####}", ("text-anchor", "end")));
        }

        foreach (var category in Categories)
        {
            var text = category.Length > 40 ? category[..39] + "…" : category;
            parts.Add(Shape("path", ("d", $"M{X(category)} {Top}V{Bottom}"), ("stroke", "#f2f2f2")));
            parts.Add(
                Categories.Count <= 8 && Categories.All(each => each.Length < 14)
                    ? Label(X(category), Bottom + 18, text, ("text-anchor", "middle"))
                    : Label(
                        0,
                        0,
                        text,
                        ("text-anchor", "end"),
                        ("font-size", 9),
                        ("transform", $"translate({X(category) + 3} {Bottom + 8}) rotate(-90)")
                    )
            );
        }

        foreach (var (index, series) in Points.GroupBy(point => point.Series).Index())
        {
            var colour = Colours[index % Colours.Length];
            var places = series.Select(point => (X: X(point.Category), Y: Y(point.Value))).ToList();
            if (Lines)
            {
                var line = string.Join(' ', places.Select(place => $"{place.X},{place.Y}"));
                parts.Add(Shape("polyline", ("points", line), ("fill", "none"), ("stroke", colour), ("stroke-width", 1.5)));
            }

            places.Add((Right + 20, Top + (18 * index)));
            parts.AddRange(
                places.Select(place => Shape("circle", ("cx", place.X), ("cy", place.Y), ("r", 3.5), ("fill", colour)))
            );
            parts.Add(Label(Right + 30, Top + (18 * index) + 4, series.Key));
        }

        var svg = Shape("svg", ("viewBox", $"0 0 {Width} {height}"), ("font-family", "sans-serif"), ("font-size", 11));
        svg.Add(new XElement(Svg + "title", Title), parts);
        return svg + "\n";
    }

    private static XElement Shape(string name, params (string Name, object Value)[] attributes) =>
        new(Svg + name, attributes.Select(attribute => new XAttribute(attribute.Name, attribute.Value)));

    private static XElement Label(double x, double y, string text, params (string, object)[] attributes)
    {
        var label = Shape("text", [("x", x), ("y", y), .. attributes]);
        label.Add(text);
        return label;
    }
}
