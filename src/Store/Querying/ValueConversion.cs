using System.Globalization;
using System.Xml;
using System.Xml.Linq;
using XPathSql.Translator;
using XPathSql.Translator.Binding;

namespace XPathSql.Querying;

/// <summary>Converts XPath's values to the caller's types. Text is read in XML Schema's forms, whatever the culture.</summary>
internal static class ValueConversion
{
    /// <summary>The type to ask the database for. Integers and decimals come as text, which keeps all their digits.</summary>
    public static XPathType XPathTypeOf(Type type) =>
        (Nullable.GetUnderlyingType(type) ?? type) switch
        {
            var plain when plain == typeof(bool) => XPathType.Boolean,
            var plain when plain == typeof(double) || plain == typeof(float) => XPathType.Number,
            _ => XPathType.String,
        };

    public static string Describe(Type type) => $"a valid {(Nullable.GetUnderlyingType(type) ?? type).Name}";

    /// <summary>A missing or blank value becomes null, where the type allows that.</summary>
    public static bool TryConvert(object? value, Type type, out object? converted)
    {
        var plain = Nullable.GetUnderlyingType(type) ?? type;
        converted = value;
        if (value is not null && plain.IsInstanceOfType(value))
            return true;
        converted = null;
        var text = value is null ? "" : XPathResultReader.ToText(value);
        if (value is null || (plain != typeof(string) && XPathString.Tokens(text).Length == 0))
            return !type.IsValueType || plain != type;
        try
        {
            converted = Parse(plain == typeof(string) ? text : text.Trim(), plain);
            return true;
        }
        catch (Exception error) when (error is FormatException or OverflowException or ArgumentException or XmlException)
        {
            return false;
        }
    }

    private static object Parse(string text, Type type) =>
        type switch
        {
            _ when type.IsEnum => EnumNames.Parse(type, text),
            _ when type == typeof(bool) => XmlConvert.ToBoolean(text),
            _ when type == typeof(double) => XmlConvert.ToDouble(text),
            _ when type == typeof(float) => XmlConvert.ToSingle(text),
            _ when type == typeof(decimal) => decimal.Parse(text, NumberStyles.Float, CultureInfo.InvariantCulture),
            _ when type == typeof(Guid) => Guid.Parse(text),
            _ when type == typeof(Uri) => new Uri(text, UriKind.RelativeOrAbsolute),
            _ when type == typeof(DateTime) => SchemaDates.ToDateTime(text),
            _ when type == typeof(DateTimeOffset) => SchemaDates.ToDateTimeOffset(text),
            _ when type == typeof(DateOnly) => SchemaDates.ToDateOnly(text),
            _ when type == typeof(TimeOnly) => SchemaDates.ToTimeOnly(text),
            _ when type == typeof(TimeSpan) => XmlConvert.ToTimeSpan(text),
            _ when type == typeof(XElement) => XElement.Parse(text, System.Xml.Linq.LoadOptions.PreserveWhitespace),
            _ when type.IsPrimitive || type == typeof(string) => Convert.ChangeType(text, type, CultureInfo.InvariantCulture),
            _ => throw new NotSupportedException($"an XPath value cannot be converted to {type.Name}"),
        };
}
