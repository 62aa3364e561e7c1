using System.Globalization;
using System.Text.RegularExpressions;
using System.Xml;

namespace XPathSql.Querying;

/// <summary>
/// Reads XML Schema's dates and times. <see cref="XmlConvert"/> alone would fill in what is missing from the machine's clock
/// and time zone. A date with a time may also have the other forms that a timestamp column reads.
/// </summary>
internal static partial class SchemaDates
{
    /// <summary>A time with a zone is converted to UTC. One without stays as written, and its kind is unspecified.</summary>
    public static DateTime ToDateTime(string text) =>
        InSchemaForm(text) is var exact && Zone().IsMatch(exact)
            ? ToDateTimeOffset(exact).UtcDateTime
            : XmlConvert.ToDateTime(WithYear(exact), XmlDateTimeSerializationMode.Unspecified);

    /// <summary>A time without a zone is taken to be in UTC.</summary>
    public static DateTimeOffset ToDateTimeOffset(string text) =>
        XmlConvert.ToDateTimeOffset(WithYear(InSchemaForm(text) is var exact && Zone().IsMatch(exact) ? exact : exact + "Z"));

    /// <summary>Any zone is ignored.</summary>
    public static DateOnly ToDateOnly(string text) =>
        DateOnly.ParseExact(Zone().Replace(text, ""), "yyyy-MM-dd", CultureInfo.InvariantCulture);

    /// <inheritdoc cref="ToDateOnly"/>
    public static TimeOnly ToTimeOnly(string text) => TimeOnly.Parse(Zone().Replace(text, ""), CultureInfo.InvariantCulture);

    private static string InSchemaForm(string text)
    {
        if (Timestamp().Match(text) is not { Success: true } match)
            return text;
        string Part(string name, string otherwise) => match.Groups[name] is { Success: true } part ? part.Value : otherwise;
        var zone =
            Part("hours", "") is [_, ..] hours ? $"{hours}:{Part("minutes", "00")}"
            : Part("utc", "") is [] ? ""
            : "Z";
        return $"{text[..10]}T{Part("clock", "00:00")}{Part("seconds", ":00")}{zone}";
    }

    private static string WithYear(string text) => Year().IsMatch(text) ? text : throw new FormatException();

    [GeneratedRegex(
        "^[0-9]{4}-[0-9]{2}-[0-9]{2}([T ](?<clock>[0-9]{2}:[0-9]{2})(?<seconds>:[0-9]{2}([.][0-9]+)?)?)?"
            + "( ?((?<utc>Z|UTC)|(?<hours>[+-][0-9]{2})(:?(?<minutes>[0-5][0-9]))?))?$"
    )]
    private static partial Regex Timestamp();

    [GeneratedRegex("^[0-9]{4}")]
    private static partial Regex Year();

    [GeneratedRegex("(?<=[0-9])([Zz]|[+-][0-9]{2}:[0-5][0-9])$")]
    private static partial Regex Zone();
}
