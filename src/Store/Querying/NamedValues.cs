using System.Collections;
using System.Diagnostics.CodeAnalysis;
using System.Globalization;
using System.Numerics;
using XPathSql.Translator.Binding;

namespace XPathSql.Querying;

/// <summary>Reads the variables or columns that a caller gives as a dictionary or as an object's properties.</summary>
internal static class NamedValues
{
    public const string TrimmingWarning =
        "Trimming removes the properties of an object that is passed as variables or columns. Pass dictionaries, which are "
        + "safe, and then suppress this warning.";

    /// <summary>From here on a double does not have every whole number.</summary>
    private const decimal FirstInexact = 1L << 53;

    [RequiresUnreferencedCode(TrimmingWarning)]
    public static IEnumerable<(string Name, object? Value)> Of(object? bag) =>
        bag switch
        {
            null => [],
            IEnumerable<KeyValuePair<string, object?>> pairs => pairs.Select(pair => (pair.Key, pair.Value)),
            IDictionary dictionary => dictionary.Keys.Cast<object>().Select(key => ($"{key}", dictionary[key])),
            IEnumerable or CancellationToken or QueryOptions => throw new ArgumentException(
                $"expected a dictionary or an object whose properties are the names, not a {bag.GetType().Name}"
            ),

            // An anonymous type has a type argument for each of its properties.
            _ when bag.GetType() is var type
                    && type.Name.Contains("AnonymousType", StringComparison.Ordinal)
                    && type.GetProperties().Length < type.GenericTypeArguments.Length => throw new ArgumentException(
                "trimming has removed the properties of this anonymous object; pass a dictionary"
            ),
            _ => bag.GetType().GetProperties().Select(property => (property.Name, property.GetValue(bag))),
        };

    [RequiresUnreferencedCode(TrimmingWarning)]
    public static Dictionary<string, object> Variables(object? bag)
    {
        Dictionary<string, object> variables = [];
        foreach (var (name, value) in Of(bag))
        {
            if (value is not IEnumerable list || value is string)
            {
                Add(variables, name, value);
                continue;
            }

            // Lists of about one length share a plan, since repeating an item and changing their order change no comparison.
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
        if (value is DateTime time)
            value = new DateTimeOffset(
                time.Kind == DateTimeKind.Local ? time.ToUniversalTime().Ticks : time.Ticks,
                TimeSpan.Zero
            );
        variables.Add(name, ToXPath(name, value));
        if (value is DateTimeOffset instant)
            variables.Add(CompoundValues.Time(name, Function.Instant), Microseconds(instant));
        else if (value is DateOnly day)
            variables.Add(CompoundValues.Time(name, Function.Day), Microseconds(new(day, TimeOnly.MinValue, TimeSpan.Zero)));
    }

    /// <summary>In the steps that the databases take, so that all round alike.</summary>
    private static double Microseconds(DateTimeOffset instant) =>
        (instant.ToUnixTimeSeconds() * 1e6) + (instant.UtcTicks % TimeSpan.TicksPerSecond / TimeSpan.TicksPerMicrosecond);

    private static object ToXPath(string name, object? value) =>
        value switch
        {
            string or bool or double => value,
            long or ulong or decimal when Math.Abs(Convert.ToDecimal(value, CultureInfo.InvariantCulture)) >= FirstInexact =>
                new InexactNumber(Digits(value)),
            float or decimal => double.Parse(Digits(value), CultureInfo.InvariantCulture),
            sbyte or byte or short or ushort or int or uint or long or ulong => Convert.ToDouble(
                value,
                CultureInfo.InvariantCulture
            ),
            char or Guid or Enum or Uri => $"{value}",
            DateOnly date => date.ToString("O", CultureInfo.InvariantCulture),
            TimeOnly time => time.ToString("HH:mm:ss.FFFFFFF", CultureInfo.InvariantCulture),
            DateTimeOffset instant => System.Xml.XmlConvert.ToString(instant),
            _ => throw new ArgumentException(
                $"the variable ${name} must be a string, a number, a boolean, a date or a list of those, "
                    + $"not {value?.GetType().Name ?? "null"}"
            ),
        };

    private static string Digits(object number) => Convert.ToString(number, CultureInfo.InvariantCulture) ?? "";
}
