using System.CommandLine;
using System.Globalization;

namespace XPathSql.Cli.Arguments;

/// <summary>
/// Declares options and reads their values. Values are read from the tokens, since the parser's own conversions would each be
/// compiled at start-up.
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

    public static Argument<string> Word(string name, string description, bool required = true) =>
        new(name) { Description = description, Arity = required ? ArgumentArity.ExactlyOne : ArgumentArity.ZeroOrOne };

    public static Argument<string> OneOf(string name, string description, params string[] choices)
    {
        var word = Word(name, description);
        word.CompletionSources.Add(choices);
        word.Validators.Add(result =>
        {
            if (result.Tokens is [var given] && !choices.Contains(given.Value))
                result.AddError($"{name} is {string.Join(" or ", choices)}, not '{given.Value}'");
        });
        return word;
    }

    public static Argument<string[]> Words(string name, string description, bool required = true) =>
        new(name) { Description = description, Arity = required ? ArgumentArity.OneOrMore : ArgumentArity.ZeroOrMore };

    public static bool Has(this ParseResult parsed, Option option) => parsed.GetResult(option) is { Implicit: false };

    public static string? Text(this ParseResult parsed, Symbol symbol) =>
        parsed.GetResult(symbol)?.Tokens is [.., var last] ? last.Value : null;

    public static string[] Texts(this ParseResult parsed, Symbol symbol) =>
        parsed.GetResult(symbol) is { } result ? [.. result.Tokens.Select(token => token.Value)] : [];

    public static long? Whole(this ParseResult parsed, Option option, long least = 1, long most = long.MaxValue)
    {
        if (parsed.Text(option) is not { } text)
            return null;
        if (
            long.TryParse(text, NumberStyles.Integer, CultureInfo.InvariantCulture, out var value)
            && value >= least
            && value <= most
        )
            return value;
        var range = value > most ? $"at most {most}" : $"{least} or more";
        throw CommandException.Usage($"{option.Name} takes a whole number of {range}, not '{text}'");
    }

    public static int? Small(this ParseResult parsed, Option option, int least = 1) =>
        (int?)parsed.Whole(option, least, int.MaxValue);

    public static void Exclude(this ParseResult parsed, Option one, Option other)
    {
        if (parsed.Has(one) && parsed.Has(other))
            throw CommandException.Usage($"{one.Name} and {other.Name} cannot be used together");
    }
}
