using static XPathSql.Tests.Oracle.OracleValue;

namespace XPathSql.Tests.Oracle;

/// <summary>The core function library (section 4). A character is a code point.</summary>
internal static class OracleFunctions
{
    public static object Call(OracleContext context, string name, object[] arguments) =>
        OracleAdditions.Call(name, arguments)
        ?? (name, arguments) switch
        {
            ("local-name" or "namespace-uri" or "name" or "string" or "string-length" or "normalize-space" or "number", []) =>
                Call(context, name, [InDocumentOrder([context.Node])]),

            ("current", []) => InDocumentOrder([context.Current]),
            ("last", []) => (double)context.Size,
            ("position", []) => (double)context.Position,
            ("count", [var nodes]) => (double)ToNodes(nodes).Count,
            ("id", [var value]) => InDocumentOrder(IdTokens(value).Select(context.Document.ElementWithId).OfType<OracleNode>()),
            ("local-name", [var nodes]) => ToNodes(nodes).FirstOrDefault()?.LocalName ?? "",
            ("namespace-uri", [var nodes]) => ToNodes(nodes).FirstOrDefault()?.Uri ?? "",
            ("name", [var nodes]) => ToNodes(nodes).FirstOrDefault()?.Name ?? "",

            ("string", [var value]) => ToText(value),
            ("concat", [_, _, ..]) => string.Concat(arguments.Select(ToText)),
            ("starts-with", [var text, var part]) => ToText(text).StartsWith(ToText(part), StringComparison.Ordinal),
            ("contains", [var text, var part]) => ToText(text).Contains(ToText(part), StringComparison.Ordinal),
            ("substring-before", [var text, var part]) => Around(ToText(text), ToText(part)).Before,
            ("substring-after", [var text, var part]) => Around(ToText(text), ToText(part)).After,
            ("substring", [var text, var start]) => Substring(text, Round(start), double.PositiveInfinity),
            ("substring", [var text, var start, var length]) => Substring(text, Round(start), Round(start) + Round(length)),
            ("string-length", [var text]) => (double)Characters(text).Count,
            ("normalize-space", [var text]) => string.Join(' ', Words(ToText(text))),
            ("translate", [var text, var from, var to]) => Translate(Characters(text), Characters(from), Characters(to)),

            ("boolean", [var value]) => ToBoolean(value),
            ("not", [var value]) => !ToBoolean(value),
            ("true", []) => true,
            ("false", []) => false,
            ("lang", [var language]) => HasLanguage(context.Node, ToText(language)),

            ("number", [var value]) => ToNumber(value),
            ("sum", [var nodes]) => ToNodes(nodes).Aggregate(0.0, (sum, node) => sum + ToNumber(node.StringValue)),
            ("floor", [var value]) => Math.Floor(ToNumber(value)),
            ("ceiling", [var value]) => Math.Ceiling(ToNumber(value)),
            ("round", [var value]) => Round(value),

            _ => throw new OracleException($"There is no function {name}() with {arguments.Length} arguments."),
        };

    public static string[] Words(string text) => text.Split([' ', '\t', '\r', '\n'], StringSplitOptions.RemoveEmptyEntries);

    private static IEnumerable<string> IdTokens(object value) =>
        value is List<OracleNode> nodes ? nodes.SelectMany(node => Words(node.StringValue)) : Words(ToText(value));

    private static List<string> Characters(object value) => [.. ToText(value).EnumerateRunes().Select(rune => rune.ToString())];

    private static (string Before, string After) Around(string text, string part) =>
        text.IndexOf(part, StringComparison.Ordinal) is var index and >= 0
            ? (text[..index], text[(index + part.Length)..])
            : ("", "");

    private static string Substring(object text, double first, double end) =>
        string.Concat(Characters(text).Where((_, index) => index + 1 >= first && index + 1 < end));

    private static string Translate(List<string> text, List<string> from, List<string> to) =>
        string.Concat(
            text.Select(character => from.Contains(character) ? to.ElementAtOrDefault(from.IndexOf(character)) : character)
        );

    private static bool HasLanguage(OracleNode node, string language) =>
        node
            .Ancestors.Prepend(node)
            .SelectMany(holder => holder.Attributes)
            .FirstOrDefault(attribute => attribute.Name == "xml:lang")
            is { } declared
        && (declared.StringValue + "-").StartsWith(language + "-", StringComparison.OrdinalIgnoreCase);

    // Halves go towards positive infinity: away from zero above it, towards zero below it.
    private static double Round(object value) =>
        ToNumber(value) is var number && number % 1 == -0.5
            ? Math.Truncate(number)
            : Math.Round(number, MidpointRounding.AwayFromZero);
}
