using System.Diagnostics;
using System.Diagnostics.CodeAnalysis;
using System.Globalization;
using XPathSql.Schemas;
using XPathSql.Translator.Statements;

namespace XPathSql.Querying;

/// <summary>Converts each type of column to a .NET value, which is the same on every database.</summary>
internal static class CellValues
{
    [return: DynamicallyAccessedMembers(
        DynamicallyAccessedMemberTypes.PublicFields | DynamicallyAccessedMemberTypes.PublicProperties
    )]
    public static Type TypeOf(CellType type) =>
        type switch
        {
            CellType.Integer => typeof(long),
            CellType.Number => typeof(double),
            CellType.Boolean => typeof(bool),
            CellType.Decimal => typeof(decimal),
            CellType.Date => typeof(DateOnly),
            CellType.Timestamp => typeof(DateTime),
            CellType.Text or CellType.Xml or CellType.List or CellType.DocumentName => typeof(string),
            _ => throw new UnreachableException(),
        };

    /// <summary>Names the type in the error for a value that does not fit it.</summary>
    public static string Describe(CellType type) =>
        type switch
        {
            CellType.Integer => "an integer",
            CellType.Number => "a number",
            CellType.Decimal => "a decimal",
            CellType.Boolean => "true, false, 1 or 0",
            CellType.Date => "a date such as 2024-12-31",
            CellType.Timestamp => "a timestamp such as 2024-12-31T23:59:00Z",
            _ => throw new UnreachableException(),
        };

    /// <summary>A decimal stays text here, since it may have more digits than <see cref="decimal"/> can hold.</summary>
    public static object Read(RowReader row, int column, CellType type) =>
        row.IsNull(column)
            ? DBNull.Value
            : type switch
            {
                CellType.Integer => row.Long(column),
                CellType.Number => Convert.ToDouble(row.GetValue(column), null),
                CellType.Boolean => row.GetBoolean(column),
                CellType.Date => SchemaDates.ToDateOnly(row.GetString(column)),
                CellType.Timestamp => SchemaDates.ToDateTime(row.GetString(column).Replace(' ', 'T') + "Z"),
                _ => row.GetString(column),
            };

    /// <exception cref="OverflowException">It has too many digits.</exception>
    public static decimal ToDecimal(string digits)
    {
        static string Bare(string number) =>
            number.Contains('.', StringComparison.Ordinal) ? number.TrimEnd('0').TrimEnd('.') : number;
        return
            decimal.TryParse(digits, NumberStyles.Float, CultureInfo.InvariantCulture, out var value)
            && Bare(value.ToString(CultureInfo.InvariantCulture)) == Bare(digits)
            ? value
            : throw new OverflowException($"{digits} has more digits than a Decimal can hold; read it with GetString");
    }

    /// <summary>The value in a form that <see cref="ValueConversion"/> can convert to another type.</summary>
    public static object Convertible(object value) =>
        value switch
        {
            long whole => whole.ToString(CultureInfo.InvariantCulture),
            DateOnly date => date.ToString("O", CultureInfo.InvariantCulture),
            DateTime time => time.ToString("yyyy-MM-dd'T'HH:mm:ss.FFFFFF'Z'", CultureInfo.InvariantCulture),
            _ => value,
        };
}
