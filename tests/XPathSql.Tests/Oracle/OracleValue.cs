using System.Globalization;
using System.Text.RegularExpressions;

namespace XPathSql.Tests.Oracle;

/// <summary>Conversions (section 4) and comparisons (section 3.4) of the four types of value.</summary>
internal static partial class OracleValue
{
    public static List<OracleNode> InDocumentOrder(IEnumerable<OracleNode> nodes) =>
        [.. nodes.Distinct().OrderBy(node => node.Order)];

    public static List<OracleNode> ToNodes(object value) =>
        value as List<OracleNode> ?? throw new OracleException($"'{value}' is not a node-set.");

    public static bool ToBoolean(object value) =>
        value switch
        {
            bool boolean => boolean,
            double number => number != 0 && !double.IsNaN(number),
            string text => text.Length > 0,
            OracleDate => true,
            OracleList list => list.Items is [var first, ..] && ToBoolean(first),
            _ => ToNodes(value).Count > 0,
        };

    public static double ToNumber(object value) =>
        value switch
        {
            bool boolean => boolean ? 1 : 0,
            double number => number,
            string text => Number().IsMatch(text) ? double.Parse(text, CultureInfo.InvariantCulture) : double.NaN,
            OracleList { Items: [var first, ..] } => ToNumber(first),
            _ => ToNumber(ToText(value)),
        };

    public static string ToText(object value) =>
        value switch
        {
            bool boolean => boolean ? "true" : "false",
            double.NaN => "NaN",
            0.0 => "0",
            double number and < 0 => "-" + ToText(-number),
            double.PositiveInfinity => "Infinity",
            double number => WithoutExponent(number),
            string text => text,
            OracleDate date => date.ToString(),
            OracleList list => list.Items is [var first, ..] ? ToText(first) : "",
            _ => ToNodes(value).FirstOrDefault()?.StringValue ?? "",
        };

    /// <summary>A value as lines to compare: the paths of a node-set, or one line with a scalar's type and string.</summary>
    public static IReadOnlyList<string> Describe(object value) =>
        value switch
        {
            bool => [$"boolean {ToText(value)}"],
            double => [$"number {ToText(value)}"],
            string or OracleDate => [$"string {value}"],
            OracleList list => [.. list.Items.SelectMany(Describe)],
            _ => [.. ToNodes(value).Select(node => node.Path)],
        };

    public static bool Compare(string comparison, object left, object right) =>
        (comparison, left, right) switch
        {
            (_, List<OracleNode> or OracleList, bool) or (_, bool, List<OracleNode> or OracleList) => Compare(
                comparison,
                ToBoolean(left),
                ToBoolean(right)
            ),
            (_, OracleList, _) or (_, _, OracleList) => OracleAdditions
                .Items(left)
                .Any(one => OracleAdditions.Items(right).Any(other => Compare(comparison, one, other))),
            (_, List<OracleNode> nodes, _) => nodes.Any(node => Compare(comparison, node.StringValue, right)),
            (_, _, List<OracleNode> nodes) => nodes.Any(node => Compare(comparison, left, node.StringValue)),
            _ when (left as OracleDate ?? right as OracleDate) is { } date => left is string or OracleDate
            && right is string or OracleDate
                ? OracleAdditions.Date(left, date.HasTime) is { } one
                    && OracleAdditions.Date(right, date.HasTime) is { } other
                    && Compare(comparison, (double)one.Instant.CompareTo(other.Instant), 0.0)
                : throw new OracleException("A date is compared with another type."),
            ("<", _, _) => ToNumber(left) < ToNumber(right),
            ("<=", _, _) => ToNumber(left) <= ToNumber(right),
            (">", _, _) => ToNumber(left) > ToNumber(right),
            (">=", _, _) => ToNumber(left) >= ToNumber(right),
            ("!=", _, _) => !Compare("=", left, right),
            (_, bool, _) or (_, _, bool) => ToBoolean(left) == ToBoolean(right),
            (_, double, _) or (_, _, double) => ToNumber(left) == ToNumber(right),
            _ => ToText(left) == ToText(right),
        };

    [GeneratedRegex(@"\A[ \t\r\n]*-?([0-9]+(\.[0-9]*)?|\.[0-9]+)[ \t\r\n]*\z")]
    private static partial Regex Number();

    // The shortest digits that identify the number, with the point moved through a padding of zeros.
    private static string WithoutExponent(double positive)
    {
        var parts = positive.ToString("R", CultureInfo.InvariantCulture).Split('E');
        if (parts is not [var mantissa, var exponent])
            return parts[0];

        var zeros = new string('0', 400);
        var padded = zeros + mantissa.Replace(".", "", StringComparison.Ordinal) + zeros;
        var point = zeros.Length + 1 + int.Parse(exponent, CultureInfo.InvariantCulture);
        return $"{padded[..point].TrimStart('0').PadLeft(1, '0')}.{padded[point..].TrimEnd('0')}".TrimEnd('.');
    }
}
