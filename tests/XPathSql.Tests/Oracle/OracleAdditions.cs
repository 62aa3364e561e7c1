using System.Globalization;
using System.Text.RegularExpressions;
using static XPathSql.Tests.Oracle.OracleValue;

namespace XPathSql.Tests.Oracle;

/// <summary>Scalars in order. <paramref name="IsUntyped"/>: they are nodes' own values.</summary>
internal sealed record OracleList(List<object> Items, bool IsUntyped = false);

/// <summary>A date as it is written, and the zone that it is written with, if any.</summary>
internal sealed record OracleDate(DateTime Local, string Zone, bool HasTime)
{
    public DateTime Instant =>
        Local - (Zone is "" or "Z" ? TimeSpan.Zero : TimeSpan.Parse(Zone.TrimStart('+'), CultureInfo.InvariantCulture));

    public override string ToString() =>
        Local.ToString(HasTime ? "yyyy-MM-dd'T'HH:mm:ss.FFFFFF" : "yyyy-MM-dd", CultureInfo.InvariantCulture)
        + (Instant == Local && Zone != "" ? "Z" : Zone);
}

/// <summary>
/// The functions from XPath 3.1. Nothing is an empty node-set. Patterns go to .NET's engine, and letters to its simple case
/// mapping, so tests keep to where those agree with XPath.
/// </summary>
internal static partial class OracleAdditions
{
    private static List<OracleNode> Nothing => [];

    public static List<object> Items(object value) =>
        value switch
        {
            OracleList list => list.Items,
            List<OracleNode> nodes => [.. nodes.Select(node => node.StringValue)],
            _ => [value],
        };

    /// <summary>Null for any other function.</summary>
    public static object? Call(string name, object[] arguments) =>
        (name, arguments) switch
        {
            ("count", [var value and (OracleList or OracleDate)]) => (double)Items(value).Count,
            ("sum", [OracleList list]) => list.Items.Aggregate(0.0, (sum, item) => sum + ToNumber(item)),
            ("ends-with", [var text, var part]) => ToText(text).EndsWith(ToText(part), StringComparison.Ordinal),
            ("lower-case", [var text]) => ToText(text).ToLowerInvariant(),
            ("upper-case", [var text]) => ToText(text).ToUpperInvariant().Replace("ß", "SS", StringComparison.Ordinal),
            ("matches" or "replace", _) when arguments.Length == (name == "matches" ? 2 : 3) => Call(name, [.. arguments, ""]),
            ("matches", [var text, var pattern, var flags]) => Pattern(ToText(pattern), ToText(flags)).IsMatch(ToText(text)),
            ("replace", [var text, var pattern, var by, var flags]) => Pattern(ToText(pattern), ToText(flags))
                .Replace(ToText(text), ToText(by)),
            ("string-join", [var value]) => Call(name, [value, ""]),
            ("string-join", [var value, var separator]) => string.Join(ToText(separator), Items(value).Select(ToText)),
            ("contains-token", [var value, var token]) => Items(value)
                .SelectMany(item => OracleFunctions.Words(ToText(item)))
                .Contains(ToText(token).Trim(' ', '\t', '\r', '\n')),
            ("abs", [var value]) => Math.Abs(ToNumber(value)),
            ("exists", [var value]) => Items(value).Count > 0,
            ("empty", [var value]) => Items(value).Count == 0,
            ("min" or "max" or "avg", [var value]) when Items(value) is [] => Nothing,
            ("avg", [var value]) => Items(value).Aggregate(0.0, (sum, item) => sum + ToNumber(item)) / Items(value).Count,
            ("min" or "max", [var value]) => Extreme(
                IsUntyped(value) ? [.. Items(value).Select(item => (object)ToNumber(item))] : Items(value),
                name == "max"
            ),
            ("distinct-values", [var value]) => new OracleList(
                [.. Items(value).DistinctBy(item => (item as OracleDate)?.Instant ?? item)],
                IsUntyped(value)
            ),
            ("xs:date" or "xs:dateTime", [var value]) => (object?)Date(value, name == "xs:dateTime") ?? Nothing,
            _ => null,
        };

    public static OracleDate? Date(object value, bool hasTime)
    {
        if (Items(value) is [OracleDate known, ..])
            return new(known.HasTime && hasTime ? known.Local : known.Local.Date, known.Zone, hasTime);
        var parts = DateParts().Match(ToText(value)).Groups;
        return
            parts["time"].Success == hasTime
            && DateTime.TryParseExact(parts["day"].Value, "yyyy-MM-dd", CultureInfo.InvariantCulture, default, out var day)
            ? new(
                !hasTime ? day
                    : parts["time"].Value.StartsWith("24", StringComparison.Ordinal) ? day.AddDays(1)
                    : day + TimeSpan.Parse(parts["time"].Value, CultureInfo.InvariantCulture),
                parts["zone"].Value,
                hasTime
            )
            : null;
    }

    /// <summary>.NET's <c>$</c> also matches before a last line feed, and its <c>.</c> matches a carriage return.</summary>
    public static Regex Pattern(string pattern, string flags) =>
        new(
            Unescaped()
                .Replace(
                    pattern,
                    sign =>
                        (sign.Value, flags.Contains('m'), flags.Contains('s')) switch
                        {
                            (".", _, var all) => all ? @"[\s\S]" : @"[^\r\n]",
                            ("^", true, _) => @"(?:\A|(?<=\n)(?!\z))",
                            ("$", true, _) => @"(?:(?=\n)|(?<!\n)\z)",
                            ("$", _, _) => @"\z",
                            ([_, >= '1' and <= '9'], _, _) => $"(?({sign.Value[1]}){sign.Value}|)",
                            _ => sign.Value,
                        }
                ),
            RegexOptions.CultureInvariant | (flags.Contains('i') ? RegexOptions.IgnoreCase : 0)
        );

    private static bool IsUntyped(object value) => value is List<OracleNode> or OracleList { IsUntyped: true };

    private static object Extreme(List<object> items, bool greatest) =>
        items.Contains(double.NaN)
            ? double.NaN
            : items.Aggregate((best, item) => Order(item, best) is var order && (greatest ? order > 0 : order < 0) ? item : best);

    private static int Order(object left, object right) =>
        (left, right) switch
        {
            (OracleDate one, OracleDate other) => one.Instant.CompareTo(other.Instant),
            (string one, string other) => one.EnumerateRunes().ToArray().AsSpan().SequenceCompareTo([.. other.EnumerateRunes()]),
            _ => ToNumber(left).CompareTo(ToNumber(right)),
        };

    [GeneratedRegex(
        @"\A\s*(?<day>[0-9-]{10})(T(?<time>([01]\d|2[0-3]):[0-5]\d:[0-5]\d(\.\d+)?|24:00:00(\.0+)?))?"
            + @"(?<zone>Z|[+-](0\d|1[0-3]):[0-5]\d|[+-]14:00)?\s*\z"
    )]
    private static partial Regex DateParts();

    [GeneratedRegex(@"\\.|\[[^\]]*\]|[.^$]")]
    private static partial Regex Unescaped();
}
