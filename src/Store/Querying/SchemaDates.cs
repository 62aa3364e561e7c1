using System.Globalization;
using System.Text.RegularExpressions;
using System.Xml;

namespace XPathSql.Querying;

/// <summary>
/// Reads XML Schema's dates and times. <see cref="XmlConvert"/> alone would fill in what is missing from the machine's clock
/// and time zone.
/// </summary>
internal static partial class SchemaDates
{
    /// <summary>With a zone it is that instant in UTC, and without one it is as written, of unspecified kind.</summary>
    public static DateTime ToDateTime(string text) =>
        Zone().IsMatch(text)
            ? ToDateTimeOffset(text).UtcDateTime
            : XmlConvert.ToDateTime(WithYear(text), XmlDateTimeSerializationMode.Unspecified);

    /// <summary>Without a zone it is in UTC.</summary>
    public static DateTimeOffset ToDateTimeOffset(string text) =>
        XmlConvert.ToDateTimeOffset(WithYear(Zone().IsMatch(text) ? text : text + "Z"));

    /// <summary>As written, whatever its zone.</summary>
    public static DateOnly ToDateOnly(string text) =>
        DateOnly.ParseExact(Zone().Replace(text, ""), "yyyy-MM-dd", CultureInfo.InvariantCulture);

    /// <inheritdoc cref="ToDateOnly"/>
    public static TimeOnly ToTimeOnly(string text) => TimeOnly.Parse(Zone().Replace(text, ""), CultureInfo.InvariantCulture);

    private static string WithYear(string text) => Year().IsMatch(text) ? text : throw new FormatException();

    [GeneratedRegex("^[0-9]{4}")]
    private static partial Regex Year();

    [GeneratedRegex("(?<=[0-9])([Zz]|[+-][0-9]{2}:[0-5][0-9])$")]
    private static partial Regex Zone();
}
