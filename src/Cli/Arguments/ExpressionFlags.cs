using System.CommandLine;
using System.Globalization;
using System.Numerics;
using XPathSql.Cli.Output;

namespace XPathSql.Cli.Arguments;

internal static class ExpressionFlags
{
    /// <summary>A timer can wait at most 49 days.</summary>
    private const double MaxTimeoutSeconds = 4_000_000;

    /// <summary>A double holds every whole number below this.</summary>
    private const double ExactWholeNumbers = 1L << 53;

    private static readonly Option Documents = Flags.Single("--doc", "GLOB", "Only the documents whose names match.");
    private static readonly Option Namespace = Flags.Repeated("--ns", "PREFIX=URI", "Bind a prefix.");
    private static readonly Option DefaultNamespace = Flags.Single(
        "--default-ns",
        "URI",
        "The namespace of unprefixed element names."
    );
    private static readonly Option AnyNamespace = Flags.Switch(
        "--ignore-namespaces",
        "Match names by their local part, in any namespace."
    );
    private static readonly Option Text = Flags.Repeated("--var", "NAME=TEXT", "Bind $NAME to a string.");
    private static readonly Option Number = Flags.Repeated("--num", "NAME=NUMBER", "Bind $NAME to a number.");
    private static readonly Option Strict = Flags.Switch(
        "--strict",
        "Plain XPath 1.0: no _:name, *:name, document prefixes, added functions or hints."
    );
    private static readonly Option Length = Flags.Single("--max-expression-length", "N", "Limit on an expression's characters.");
    private static readonly Option Depth = Flags.Single("--max-expression-depth", "N", "Limit on an expression's nesting.");

    public static Option Limit { get; } = Flags.Single("--limit", "N", "At most this many results.");

    public static Option Offset { get; } = Flags.Single("--offset", "N", "Skip this many results first.");

    public static Option Timeout { get; } = Flags.Single("--timeout", "SECONDS", "Stop a statement after this long.");

    public static Option[] All => [Documents, Namespace, DefaultNamespace, AnyNamespace, Text, Number, Strict, Length, Depth];

    /// <summary>The flags that change what an expression selects, except --ns.</summary>
    public static Option[] Selecting => [Documents, DefaultNamespace, AnyNamespace, Text, Number];

    /// <summary>With <paramref name="keepsDigits"/>, a number such as 19.50 is bound as a decimal, and keeps its zero.</summary>
    public static (QueryOptions Options, Dictionary<string, object?> Variables) Read(
        ParseResult parsed,
        bool keepsDigits = false
    ) => (Options(parsed), Variables(parsed, keepsDigits));

    private static QueryOptions Options(ParseResult parsed)
    {
        var defaults = new QueryOptions();
        return new()
        {
            DocumentPattern = parsed.Text(Documents),
            Namespaces = parsed.Has(Namespace) ? Pairs(parsed, Namespace) : null,
            DefaultNamespace = parsed.Text(DefaultNamespace),
            Strict = parsed.Has(Strict),
            IgnoreNamespaces = parsed.Has(AnyNamespace),
            Limit = parsed.Long(Limit, min: 0),
            Offset = parsed.Long(Offset, min: 0) ?? 0,
            Timeout = parsed.Text(Timeout) is { } seconds ? Duration(seconds) : null,
            OnHint = Messages.Hint,
            MaxExpressionLength = parsed.Int(Length) ?? defaults.MaxExpressionLength,
            MaxExpressionDepth = parsed.Int(Depth) ?? defaults.MaxExpressionDepth,
        };
    }

    private static Dictionary<string, object?> Variables(ParseResult parsed, bool keepsDigits)
    {
        Dictionary<string, object?> variables = [];
        foreach (var (name, text) in Pairs(parsed, Text))
            variables[name] = text;
        foreach (var (name, text) in Pairs(parsed, Number))
        {
            if (!double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number))
                throw CommandException.Usage($"--num {name} takes a number such as 12.5, not '{text}'");
            if (LosesDigits(text, number))
            {
                throw CommandException.Usage(
                    $"--num {name}: an XPath number cannot hold {text} exactly; use --var, which compares it as text"
                );
            }

            var isDecimal =
                decimal.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var exact)
                && Math.Abs(number) < ExactWholeNumbers
                && exact.ToString(CultureInfo.InvariantCulture) == text;
            if (!variables.TryAdd(name, keepsDigits && isDecimal ? (object)exact : number))
                throw CommandException.Usage($"${name} is bound by both --var and --num");
        }

        return variables;
    }

    /// <summary>
    /// Whether a double rounds this whole number to a different one, which a query would then match. A magnitude such as 1e300
    /// loses none of the digits that were typed.
    /// </summary>
    private static bool LosesDigits(string text, double number)
    {
        if (!double.IsFinite(number))
            return text.Any(char.IsAsciiDigit) && !text.AsSpan().ContainsAny('e', 'E');
        if (Math.Abs(number) < ExactWholeNumbers || Whole(text) is not { } given || given == new BigInteger(number))
            return false;
        return !text.AsSpan().ContainsAny('e', 'E') || given != Whole(number.ToString(CultureInfo.InvariantCulture));

        static BigInteger? Whole(string text) =>
            BigInteger.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var whole) ? whole : null;
    }

    private static TimeSpan Duration(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var seconds) && seconds > 0
            ? TimeSpan.FromSeconds(Math.Clamp(seconds, 0.001, MaxTimeoutSeconds))
            : throw CommandException.Usage($"--timeout takes a number of seconds above 0, not '{text}'");

    private static Dictionary<string, string> Pairs(ParseResult parsed, Option option)
    {
        Dictionary<string, string> pairs = [];
        foreach (var text in parsed.Texts(option))
        {
            if (text.Split('=', 2) is not [{ Length: > 0 } name, var value])
                throw CommandException.Usage($"{option.Name} takes {option.HelpName}, not '{text}'");
            pairs[name] = value;
        }

        return pairs;
    }
}
