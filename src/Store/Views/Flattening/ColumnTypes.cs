using System.Globalization;
using System.Text.RegularExpressions;
using XPathSql.Translator;
using XPathSql.Translator.Backend;

namespace XPathSql.Views;

/// <summary>A set of column types. The members' names are stored.</summary>
[Flags]
internal enum ColumnTypes
{
    None = 0,
    Integer = 1,
    Number = 2,
    Decimal = 4,
    Date = 8,
    Timestamp = 16,
    Boolean = 32,
    All = Integer | Number | Decimal | Date | Timestamp | Boolean,
}

internal static partial class RoundTrip
{
    /// <summary>A double keeps any decimal of this many digits.</summary>
    private const int ExactDigits = 15;

    /// <summary>
    /// The types that give the text back unchanged. A number may lose the white space around it, and a double may also lose the
    /// zeros at the end of its fraction.
    /// </summary>
    public static ColumnTypes Of(string text)
    {
        if (
            text.Length <= SchemaForms.LongestDecimal
            && text.Trim(' ', '\t', '\r', '\n') is var number
            && Decimal().IsMatch(number)
        )
        {
            var isWhole = long.TryParse(number, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out _);
            number = number.Contains('.', StringComparison.Ordinal) ? number.TrimEnd('0').TrimEnd('.') : number;
            var isExact =
                number.TrimStart('-', '0', '.').Count(char.IsAsciiDigit) <= ExactDigits
                && XPathNumber.Format(XPathNumber.Parse(number)) == number;
            return ColumnTypes.Decimal | (isWhole ? ColumnTypes.Integer : 0) | (isExact ? ColumnTypes.Number : 0);
        }

        return text is "true" or "false" ? ColumnTypes.Boolean
            : text.Length == 10 && IsWrittenAs(text, "yyyy-MM-dd") ? ColumnTypes.Date
            : text is [_, _, _, _, '-', .., 'Z'] && IsWrittenAs(text, "yyyy-MM-dd'T'HH:mm:ss.FFFFFF'Z'") ? ColumnTypes.Timestamp
            : ColumnTypes.None;
    }

    /// <summary>Whether the text is a number in any of XML Schema's notations.</summary>
    public static bool LooksLikeNumber(string text) => AnyNumber().IsMatch(text);

    private static bool IsWrittenAs(string text, string format) =>
        DateTime.TryParseExact(text, format, CultureInfo.InvariantCulture, DateTimeStyles.AdjustToUniversal, out var time)
        && time.ToString(format, CultureInfo.InvariantCulture) == text;

    /// <summary>With no plus, no leading zero, and no minus before zero.</summary>
    [GeneratedRegex(@"\A(-(?=[0.]*[1-9]))?(0|[1-9][0-9]*)(\.[0-9]+)?\z")]
    private static partial Regex Decimal();

    [GeneratedRegex(@"\A\s*[+-]?([0-9]+(\.[0-9]*)?|\.[0-9]+)([eE][+-]?[0-9]+)?\s*\z")]
    private static partial Regex AnyNumber();
}
