using System.Collections;
using System.Diagnostics.CodeAnalysis;
using System.Globalization;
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
    public static Dictionary<string, object> Variables(object? bag) =>
        Of(bag).ToDictionary(each => each.Name, each => ToXPath(each.Name, each.Value));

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
            _ => throw new ArgumentException(
                $"the variable ${name} must be a string, a number or a boolean, not {value?.GetType().Name ?? "null"}"
            ),
        };

    private static string Digits(object number) => Convert.ToString(number, CultureInfo.InvariantCulture) ?? "";
}
