using System.CommandLine;
using System.Globalization;

namespace XPathSql.Cli.Arguments;

/// <summary>
/// Declares options and reads their values. Values come straight from the tokens, because the parser's own conversions would each
/// have to be compiled at start-up.
/// </summary>
internal static class Flags
{
    public static Option<bool> Switch(string name, string description, params string[] aliases) =>
        new(name, aliases) { Description = description, Arity = ArgumentArity.Zero };

    public static Option<string> Single(string name, string value, string description, params string[] aliases) =>
        new(name, aliases) { Description = description, HelpName = value };

    public static Option<string[]> Repeated(string name, string value, string description, params string[] aliases) =>
        new(name, aliases) { Description = description, HelpName = value };

    public static Option<string> Choice(string name, string description, params string[] choices)
    {
        var option = Single(name, string.Join('|', choices), description);
        option.CompletionSources.Add(choices);
        option.Validators.Add(result =>
        {
            if (result.Tokens is [var given] && !choices.Contains(given.Value))
                result.AddError($"{name} takes one of {string.Join(", ", choices)}, not '{given.Value}'");
        });
        return option;
    }

    public static Option<string> RowFormat(string description = "Default: table on a terminal, else csv.") =>
        Choice("--format", description, "csv", "json", "table");

    public static Argument<string> Argument(string name, string description, bool required = true) =>
        new(name) { Description = description, Arity = required ? ArgumentArity.ExactlyOne : ArgumentArity.ZeroOrOne };

    public static Argument<string> ChoiceArgument(string name, string description, params string[] choices)
    {
        var argument = Argument(name, description);
        argument.CompletionSources.Add(choices);
        argument.Validators.Add(result =>
        {
            if (result.Tokens is [var given] && !choices.Contains(given.Value))
                result.AddError($"{name} is {string.Join(" or ", choices)}, not '{given.Value}'");
        });
        return argument;
    }

    public static Argument<string[]> Arguments(string name, string description, bool required = true) =>
        new(name) { Description = description, Arity = required ? ArgumentArity.OneOrMore : ArgumentArity.ZeroOrMore };

    public static bool Has(this ParseResult parsed, Option option) => parsed.GetResult(option) is { Implicit: false };

    public static string? Text(this ParseResult parsed, Symbol symbol) =>
        parsed.GetResult(symbol)?.Tokens is [.., var last] ? last.Value : null;

    public static string[] Texts(this ParseResult parsed, Symbol symbol) =>
        parsed.GetResult(symbol) is { } result ? [.. result.Tokens.Select(token => token.Value)] : [];

    public static long? Long(this ParseResult parsed, Option option, long min = 1, long max = long.MaxValue)
    {
        if (parsed.Text(option) is not { } text)
            return null;
        var isNumber = long.TryParse(text, NumberStyles.Integer, CultureInfo.InvariantCulture, out var value);
        if (isNumber && value >= min && value <= max)
            return value;
        var range = value > max ? $"at most {max}" : $"{min} or more";
        throw CommandException.Usage($"{option.Name} takes a whole number of {range}, not '{text}'");
    }

    public static int? Int(this ParseResult parsed, Option option, int min = 1) => (int?)parsed.Long(option, min, int.MaxValue);

    public static void RefuseTogether(this ParseResult parsed, Option one, Option other)
    {
        if (parsed.Has(one) && parsed.Has(other))
            throw CommandException.Usage($"{one.Name} and {other.Name} cannot be used together");
    }
}
