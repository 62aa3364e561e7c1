using System.Collections.Concurrent;
using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using System.Xml.Serialization;
using XPathSql.Translator;

namespace XPathSql.Querying;

/// <summary>
/// Reads an enum value from its <c>[XmlEnum]</c> name, its own name in any case, or its number. Any other text is refused. Writes
/// a value as <c>XmlSerializer</c> does.
/// </summary>
internal static class EnumNames
{
    private static readonly ConcurrentDictionary<Type, (string Name, string Member)[]> Renamed = [];

    public static object Parse(Type type, string text)
    {
        var renamed = Renamed.GetOrAdd(type, XmlNames);
        var isFlags = type.IsDefined(typeof(FlagsAttribute));

        // XmlSerializer puts spaces between flags, and .NET commas.
        string[] words = isFlags && !renamed.Any(each => each.Name == text) ? XPathString.Tokens(text.Replace(',', ' ')) : [text];
        var members = string.Join(',', words.Select(word => renamed.FirstOrDefault(each => each.Name == word).Member ?? word));
        var value = Enum.TryParse(type, members, out var exact) ? exact : Enum.Parse(type, members, ignoreCase: true);

        // A value that is no member, and no combination of flags, formats as a number.
        var isKnown = isFlags
            ? $"{value}" is "0" or [not ('-' or (>= '0' and <= '9')), ..]
            : Enum.IsDefined(type, value) && !members.Contains(',');
        return isKnown ? value : throw new FormatException();
    }

    public static string Format(Enum value)
    {
        var renamed = Renamed.GetOrAdd(value.GetType(), XmlNames);
        var members = value.ToString().Split(", ");
        return string.Join(' ', members.Select(member => renamed.FirstOrDefault(each => each.Member == member).Name ?? member));
    }

    /// <summary>The other usual texts that are read as this value.</summary>
    public static IEnumerable<string> Spellings(Enum value)
    {
        var (type, name) = (value.GetType(), value.ToString());
        return new[] { name, name.ToLowerInvariant(), name.ToUpperInvariant(), value.ToString("D") }.Where(text =>
            ValueConversion.TryConvert(text, type, out var read) && value.Equals(read)
        );
    }

    [UnconditionalSuppressMessage("Trimming", "IL2070", Justification = "Trimming keeps all the fields of an enum.")]
    private static (string, string)[] XmlNames(Type type) =>
        [
            .. type.GetFields(BindingFlags.Public | BindingFlags.Static)
                .SelectMany(field =>
                    field.GetCustomAttribute<XmlEnumAttribute>()?.Name is { } name
                        ? [(name, field.Name)]
                        : Array.Empty<(string, string)>()
                ),
        ];
}
