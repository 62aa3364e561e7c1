using System.Globalization;

namespace XPathSql.Translator.Binding;

/// <summary><c>xs:date</c> and <c>xs:dateTime</c>, in the years 1 to 9999. One that has no zone is in UTC.</summary>
internal static class Dates
{
    /// <summary>A constant must be a valid date. Text from a document may be anything.</summary>
    public static Expr Read(Expr value, DateForm form, TextSpan span) =>
        value switch
        {
            Choice choice => choice.Select(branch => Read(branch, form, span)),
            Date date => date.Form == form ? date : new Date(new DateReading(date.Text, date.Form, form), form, span),
            Sequence { Item: Date date } list => Read(
                date.Of(new Sequence(list.Set, date.Text).As(XPathType.String)),
                form,
                span
            ),
            _ when ConstantFolding.Folded(value.As(XPathType.String)) is StringConstant text
                    && Instant(text.Value, form) is null => throw new ExpressionFault(
                $"'{text.Value}' is not an {NameOf(form)}",
                span,
                $"write one such as {(form == DateForm.Date ? "2024-12-31" : "2024-12-31T23:59:00Z")}, "
                    + "in the years 0001 to 9999"
            ),
            _ => new Date(value.As(XPathType.String), form, span),
        };

    /// <summary>A string is read as a date of the same form.</summary>
    public static Expr Compare(Operator op, Date date, Expr other)
    {
        if ((other.Type == XPathType.String ? Read(other, date.Form, date.Span) : other) is not Date second)
            throw new ExpressionFault($"a date cannot be compared with a {Binder.Describe(other)}", date.Span);
        if (second.Form != date.Form && !date.IsVariable && !second.IsVariable)
            throw new ExpressionFault(
                "an xs:date cannot be compared with an xs:dateTime",
                date.Span,
                "put xs:dateTime() around the date, or xs:date() around the other"
            );
        return op == Operator.NotEqual
            ? new Arithmetic(Operator.Subtract, date.Instant, second.Instant).As(XPathType.Boolean)
            : new Comparison(op, date.Instant, second.Instant);
    }

    /// <summary>What a <see cref="DateReading"/> gives as a number; null for a text that is no such date.</summary>
    public static double? Instant(string text, DateForm form)
    {
        var rest = text.AsSpan().Trim(" \t\r\n");
        if (
            rest.Length < 10
            || !DateOnly.TryParseExact(rest[..10], "yyyy-MM-dd", CultureInfo.InvariantCulture, default, out var day)
        )
            return null;
        var (seconds, micros) = ((day.DayNumber - DateOnly.FromDateTime(DateTime.UnixEpoch).DayNumber) * 86_400L, 0);
        rest = rest[10..];
        if (form == DateForm.DateTime)
        {
            if (rest.Length < 9 || rest[0] != 'T' || Clock(rest[1..9]) is not { } time)
                return null;
            rest = rest[9..];
            var length = rest is ['.', >= '0' and <= '9', ..] ? rest.Length - rest[1..].TrimStart("0123456789").Length : 0;
            if (time > 86_400 || (time == 86_400 && (day == DateOnly.MaxValue || rest[..length].ContainsAnyInRange('1', '9'))))
                return null;
            (seconds, micros) = (
                seconds + time,
                int.Parse($"{rest[..length]}0000000".AsSpan(1, 6), CultureInfo.InvariantCulture)
            );
            rest = rest[length..];
        }

        var offset = rest switch
        {
            "" or "Z" => 0,
            ['+' or '-', ..] when Clock($"{rest[1..]}:00") is <= 14 * 3600 and var ahead => rest[0] == '-' ? -ahead : ahead,
            _ => (int?)null,
        };
        return ((seconds - offset) * 1e6) + micros;
    }

    private static string NameOf(DateForm form) => form == DateForm.Date ? "xs:date" : "xs:dateTime";

    /// <summary>The seconds in <c>hh:mm:ss</c>.</summary>
    private static int? Clock(ReadOnlySpan<char> text) =>
        text is [_, _, ':', _, _, ':', _, _]
        && Pair(text) is { } hours
        && Pair(text[3..]) is < 60 and var minutes
        && Pair(text[6..]) is < 60 and var seconds
            ? (3600 * hours) + (60 * minutes) + seconds
            : null;

    private static int? Pair(ReadOnlySpan<char> text) =>
        int.TryParse(text[..2], NumberStyles.None, null, out var value) ? value : null;
}
