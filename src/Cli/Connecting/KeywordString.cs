using System.Text.RegularExpressions;

namespace XPathSql.Cli.Connecting;

/// <summary>Reads libpq's <c>host=localhost dbname='my shop'</c>.</summary>
internal static partial class KeywordString
{
    private const string Advice = "it should look like \"host=localhost dbname=shop\", with ' around a value that holds a space";

    /// <summary>One known keyword is enough, so that a typo in another is reported instead of naming a SQLite file.</summary>
    public static bool HasKnownKeyword(string text) =>
        Name().Matches(text).Any(word => word.Value == "requiressl" || Keyword.Find(word.Value) is not null);

    public static bool HasSeveral(string text) => Name().Count(text) > 1;

    public static bool IsWellFormed(string text) =>
        Pair().Matches(text) is var pairs
        && pairs.Sum(pair => pair.Length) == text.Length
        && pairs.All(pair => Keyword.Find(pair.Groups["name"].Value) is not null);

    public static ConnectionParameters Parse(string text)
    {
        var parameters = new ConnectionParameters();
        var (end, previous) = (0, "");
        foreach (Match pair in Pair().Matches(text))
        {
            var name = pair.Groups["name"].Value;
            if (!parameters.TrySet(name, Unescape(pair.Groups["value"].Value)))
                throw CommandException.Usage(
                    $"the PostgreSQL target has an unknown keyword{QuotedIfSafe(name, previous)}; {Advice}"
                );
            (end, previous) = (pair.Index + pair.Length, name);
        }

        return end == text.Length
            ? parameters
            : throw CommandException.Usage($"the PostgreSQL target has a word without a value, or an open quote; {Advice}");
    }

    public static string Unescape(string text) => Escape().Replace(text, "$1");

    /// <summary>The quoted name for a message, or nothing if the name may be the rest of an unquoted password.</summary>
    public static string QuotedIfSafe(string name, string previous) =>
        (previous == "" || Keyword.Find(previous) is { IsSecret: false }) && name.All(each => char.IsLetter(each) || each == '_')
            ? $" '{name}'"
            : "";

    [GeneratedRegex(@"(?<=^|\s)\w+(?=\s*=)")]
    private static partial Regex Name();

    [GeneratedRegex(
        @"\G\s*(?<name>[^\s=]+)\s*=(?>\s*)(?:'(?<value>(?:\\.|[^\\'])*)'|(?!')(?<value>(?:\\.?|[^\\\s])*))\s*",
        RegexOptions.Singleline
    )]
    private static partial Regex Pair();

    [GeneratedRegex(@"\\(.)", RegexOptions.Singleline)]
    private static partial Regex Escape();
}
