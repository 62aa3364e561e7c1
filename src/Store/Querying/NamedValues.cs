using System.Collections;
using System.Diagnostics.CodeAnalysis;

namespace XPathSql.Querying;

/// <summary>Reads the variables or columns that a caller gives as a dictionary or as an object's properties.</summary>
internal static class NamedValues
{
    public const string TrimmingWarning =
        "Trimming removes the properties of an object that is passed as variables or columns. Pass dictionaries, which are "
        + "safe, and then suppress this warning.";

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
}
