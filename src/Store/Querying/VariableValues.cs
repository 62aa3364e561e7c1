using System.Collections;
using System.Globalization;
using System.Numerics;
using System.Xml;
using XPathSql.Translator.Binding;

namespace XPathSql.Querying;

/// <summary>Converts the caller's values to XPath's. <see cref="ValueConversion"/> reads their text back unchanged.</summary>
internal static class VariableValues
{
    /// <summary>Above this, a double cannot hold every whole number.</summary>
    private const decimal FirstInexact = 1L << 53;

    public static Dictionary<string, object> Of(IEnumerable<(string Name, object? Value)> given)
    {
        Dictionary<string, object> variables = [];
        foreach (var (name, value) in given)
        {
            if (value is not IEnumerable list || value is string)
            {
                Add(variables, name, value);
                continue;
            }

            // A list is sorted and padded to a power of two, so that lists of similar length share a plan. Neither repeating an
            // item nor changing the order affects a comparison.
            var items = list.Cast<object?>()
                .Distinct()
                .Take(CompoundValues.MostItems + 1)
                .OrderBy(item => (item as string)?.Length)
                .ToList();
            if (items.Count > CompoundValues.MostItems)
                throw new ArgumentException(
                    $"the variable ${name} has more than {CompoundValues.MostItems} values; "
                        + "join a translation to a table of them instead"
                );
            variables.Add(CompoundValues.ListMark(name), true);
            for (var index = 0; index < BitOperations.RoundUpToPowerOf2((uint)items.Count); index++)
                Add(variables, CompoundValues.Item(name, index), items[Math.Min(index, items.Count - 1)]);
        }

        return variables;
    }

    private static void Add(Dictionary<string, object> variables, string name, object? value)
    {
        var plain = ToXPath(name, value);
        variables.Add(name, plain);
        switch (value)
        {
            case DateTime time:
                var ticks = time.Kind == DateTimeKind.Local ? time.ToUniversalTime().Ticks : time.Ticks;
                variables.Add(CompoundValues.Time(name, Function.Instant), Microseconds(new(ticks, TimeSpan.Zero)));
                break;
            case DateTimeOffset instant:
                variables.Add(CompoundValues.Time(name, Function.Instant), Microseconds(instant));
                break;
            case DateOnly day:
                variables.Add(CompoundValues.Time(name, Function.Day), Microseconds(new(day, TimeOnly.MinValue, TimeSpan.Zero)));
                break;
            case decimal or long or ulong:
                AddDigits(variables, name, value);
                break;
            case Enum or Guid or Uri:
                IEnumerable<string> spellings = value is Enum member
                    ? EnumNames.Spellings(member)
                    : [value is Guid ? $"{value}".ToUpperInvariant() : $"{value}"];
                foreach (var (index, spelling) in spellings.Except([(string)plain]).Index())
                    variables.Add(CompoundValues.Spelling(name, index), spelling);
                break;
        }
    }

    private static void AddDigits(Dictionary<string, object> variables, string name, object number)
    {
        var text = Digits(number);
        var isRounded = Math.Abs(Convert.ToDecimal(number, CultureInfo.InvariantCulture)) >= FirstInexact;
        if (number is not decimal && !isRounded)
            return;
        variables.Add(CompoundValues.Written(name), text);
        if (isRounded)
            variables.Add(CompoundValues.Digits(name), text.Replace(".", "", StringComparison.Ordinal).Trim('-', '0'));
    }

    /// <summary>Computed in the same steps as in the databases, so that it rounds the same way.</summary>
    private static double Microseconds(DateTimeOffset instant) =>
        (instant.ToUnixTimeSeconds() * 1e6) + (instant.UtcTicks % TimeSpan.TicksPerSecond / TimeSpan.TicksPerMicrosecond);

    private static object ToXPath(string name, object? value) =>
        value switch
        {
            string or bool or double => value,
            float or decimal or long or ulong => double.Parse(Digits(value), CultureInfo.InvariantCulture),
            sbyte or byte or short or ushort or int or uint => Convert.ToDouble(value, CultureInfo.InvariantCulture),
            char or Guid => $"{value}",
            Enum member => EnumNames.Format(member),
            Uri uri => uri.OriginalString,
            TimeSpan duration => XmlConvert.ToString(duration),
            DateTime time => XmlConvert.ToString(
                time,
                time.Kind == DateTimeKind.Local ? XmlDateTimeSerializationMode.Utc : XmlDateTimeSerializationMode.RoundtripKind
            ),
            DateOnly date => date.ToString("O", CultureInfo.InvariantCulture),
            TimeOnly time => time.ToString("HH:mm:ss.FFFFFFF", CultureInfo.InvariantCulture),
            DateTimeOffset instant => XmlConvert.ToString(instant),
            _ => throw new ArgumentException(
                $"the variable ${name} must be a string, a number, a boolean, a date or a list of those, "
                    + $"not {value?.GetType().Name ?? "null"}"
            ),
        };

    private static string Digits(object number) => Convert.ToString(number, CultureInfo.InvariantCulture) ?? "";
}
