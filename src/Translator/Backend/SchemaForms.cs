using XPathSql.Translator.Sql;

namespace XPathSql.Translator.Backend;

/// <summary>
/// Converts text to XML Schema's types, for the columns of tables. The text must be trimmed and cheap to repeat. Invalid text
/// gives NULL and never an error. Nothing here needs a custom function.
/// </summary>
internal abstract class SchemaForms
{
    /// <summary>The most characters in a decimal.</summary>
    public const int LongestDecimal = 1000;

    /// <summary>A double, with an optional sign and an exponent of up to three digits, or <c>INF</c>.</summary>
    public abstract SqlExpr Number(SqlExpr text);

    /// <summary>A 64-bit integer, written as digits with an optional sign.</summary>
    public abstract SqlExpr Integer(SqlExpr text);

    /// <summary>Any finite number, with all its digits.</summary>
    public abstract SqlExpr Decimal(SqlExpr text);

    /// <summary>The day as written, whatever its zone.</summary>
    public abstract SqlExpr Date(SqlExpr text);

    /// <summary>
    /// An instant, to the microsecond. The zone defaults to UTC and the time to midnight. Beyond XML Schema's form it accepts a
    /// space for the <c>T</c>, a time without seconds, a space before the zone, and the zones +0100, +01 and UTC.
    /// </summary>
    public abstract SqlExpr Timestamp(SqlExpr text);

    /// <summary>The condition that a text is exactly an <c>xs:date</c> or an <c>xs:dateTime</c>.</summary>
    public abstract SqlExpr IsSchemaDate(DateText date);

    /// <summary>The seconds from the start of 1970 to that of a valid day.</summary>
    public abstract SqlExpr Epoch(SqlExpr day);

    public abstract SqlExpr NextDay(SqlExpr day);

    /// <summary>An aggregate that gives the text of a JSON array of the strings, in the order read.</summary>
    public abstract SqlExpr List(SqlExpr text);

    /// <summary>Any text as a JSON string, and NULL as <c>null</c>.</summary>
    public abstract SqlExpr Json(SqlExpr text);

    /// <summary>The time from the start of 1970 to what <see cref="Timestamp"/> gave, as a real number.</summary>
    public abstract SqlExpr Microseconds(SqlExpr timestamp);

    /// <summary>A decimal, date or timestamp as text that reads the same on both databases.</summary>
    public abstract SqlExpr Written(SqlExpr value, SqlType type);

    /// <summary>A key that sorts values of the type in their natural order, and text by code point.</summary>
    public abstract SqlExpr SortKey(SqlExpr value, SqlType type);

    protected static SqlExpr Infinite(SqlExpr text, SqlExpr? otherwise) =>
        new SqlCase(
            null,
            [
                (text.In([Terms.Text("INF"), Terms.Text("+INF")]), new SqlReal(double.PositiveInfinity, false)),
                (text.Is(Terms.Text("-INF")), new SqlReal(double.NegativeInfinity, false)),
            ],
            otherwise
        );

    /// <summary>Adds midnight to a date that has no time, and seconds to a time that has none.</summary>
    protected static SqlExpr WithTime(SqlExpr text)
    {
        SqlExpr Has(int place, string characters) =>
            Terms.Fn("substr", text, place, 1).In(characters.Select(each => Terms.Text($"{each}")));
        SqlExpr With(int length, string added) =>
            Terms.Concat(Terms.Fn("substr", text, 1, length), Terms.Text(added), Terms.Fn("substr", text, length + 1));

        // A point must stay where it is, or it would pass for a fraction of the added seconds.
        return new SqlCase(
            null,
            [(Terms.Any(Has(17, ":."), Has(11, ".")), text), (Terms.All(Has(11, "T "), Has(14, ":")), With(16, ":00"))],
            With(10, "T00:00:00")
        );
    }
}
