using System.Globalization;

namespace XPathSql.Translator;

/// <summary>XPath 1.0's conversions between numbers and text (sections 4.2 and 4.4).</summary>
internal static class XPathNumber
{
    /// <summary>Reads optional space, an optional minus, and digits with at most one point. All else is NaN.</summary>
    public static double Parse(ReadOnlySpan<char> text)
    {
        text = text.Trim(" \t\r\n");
        var digits = text is ['-', ..] ? text[1..] : text;
        var points = 0;
        foreach (var character in digits)
        {
            if (!char.IsAsciiDigit(character) && (character != '.' || ++points > 1))
                return double.NaN;
        }

        return digits.Length == points
            ? double.NaN
            : double.Parse(text, NumberStyles.AllowLeadingSign | NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture);
    }

    /// <summary>Writes the fewest digits that identify the number, never with an exponent.</summary>
    public static string Format(double value)
    {
        if (value == 0)
            return "0";
        var text = value.ToString("R", CultureInfo.InvariantCulture);
        var mark = text.IndexOf('E', StringComparison.Ordinal);
        if (mark < 0)
            return text;

        var sign = value < 0 ? "-" : "";
        var digits = text[sign.Length..mark].Replace(".", "", StringComparison.Ordinal);
        var point = int.Parse(text.AsSpan(mark + 1), CultureInfo.InvariantCulture) + 1;
        if (point <= 0)
            return $"{sign}0.{new string('0', -point)}{digits}";
        return point >= digits.Length ? sign + digits.PadRight(point, '0') : sign + digits.Insert(point, ".");
    }

    /// <summary>Rounds halves towards positive infinity, and keeps the sign of a zero.</summary>
    public static double Round(double value)
    {
        var floor = Math.Floor(value);
        return value - floor >= 0.5 ? Math.Ceiling(value) : floor;
    }
}
