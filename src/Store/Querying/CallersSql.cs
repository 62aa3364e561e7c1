using System.Text;
using System.Text.RegularExpressions;

namespace XPathSql.Querying;

/// <summary>
/// Splits a caller's SQL into tokens, just well enough to be sure that it is one whole statement. Then it cannot close a bracket
/// of the statement around it, or begin another.
/// </summary>
internal static partial class CallersSql
{
    /// <summary>Stands on both sides of a value's number, where the value will be written.</summary>
    public const char ValueMark = '\0';

    /// <summary>The statement's tokens, with a space for each comment and no closing semicolon.</summary>
    /// <exception cref="StoreException">It is not one whole statement.</exception>
    public static List<string> Tokens(string sql, bool isSqlite) =>
        Statements(sql, isSqlite) is [var first, .. var rest] && rest.TrueForAll(IsBlank)
            ? first
            : throw Invalid("more follows a semicolon");

    /// <summary>The tokens before, between and after the semicolons.</summary>
    /// <exception cref="StoreException">A quote or a bracket is not closed.</exception>
    public static List<List<string>> Statements(string sql, bool isSqlite)
    {
        List<List<string>> statements =
        [
            [],
        ];
        var depth = 0;
        foreach (Match match in (isSqlite ? SqliteToken() : PostgresToken()).Matches(sql))
        {
            var token = match.Groups["space"].Success ? " " : match.Value;
            if (match.Groups["unclosed"].Success)
                throw Invalid($"{token} is not closed");
            if (token == ";")
                statements.Add([]);
            else
                statements[^1].Add(token);
            depth += token == "(" ? 1 : 0;
            if (token == ")" && --depth < 0)
                throw Invalid(") closes no bracket");
        }

        return depth > 0 ? throw Invalid("( is not closed") : statements;
    }

    public static bool IsBlank(List<string> tokens) => tokens.TrueForAll(string.IsNullOrWhiteSpace);

    /// <summary>The text to write into another statement.</summary>
    public static string Embedded(string sql, bool isSqlite)
    {
        StringBuilder text = new();
        foreach (var token in Tokens(sql, isSqlite))
        {
            if (token.Length > 1 && token.Contains(ValueMark))
                throw new ArgumentException("a value in the SQL becomes a parameter, so it cannot stand inside quotes");

            // The driver numbers the parameters of the whole statement, so this would be one of the store's.
            if (token is ['$' or '?', >= '0' and <= '9', ..])
                throw new StoreException($"there is no parameter {token}; write {{0}}, {{1}} and so on for the values");

            // Some builds of SQLite take an unknown name in double quotes for a string, but none does so in backquotes.
            text.Append(
                isSqlite && token is ['"', .. var name, '"']
                    ? $"`{name.Replace("\"\"", "\"", StringComparison.Ordinal).Replace("`", "``", StringComparison.Ordinal)}`"
                    : token
            );
        }

        return text.ToString().Trim();
    }

    private static StoreException Invalid(string reason) => new($"syntax error: the SQL must be one whole query, but {reason}");

    [GeneratedRegex(
        """
            (?<space> \uFEFF | --[^\n]* | /\*.*?(\*/|\z) )
            | (?>('[^']*')+) | (?>("[^"]*")+) | (?>(`[^`]*`)+) | \[[^\]]*\]
            | (?<unclosed> ['"`\[] )
            | \?[0-9]+ | [\w$\x80-\uFFFF]+ | .
            """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.Singleline | RegexOptions.ExplicitCapture
    )]
    private static partial Regex SqliteToken();

    /// <summary>Comments nest here, and a string may have backslash escapes or be quoted with dollars.</summary>
    [GeneratedRegex(
        """
            (?<space> --[^\r\n]* | /\* (?> /\*(?<inner>) | \*/(?<-inner>) | (?!\*/). )* \*/ (?(inner)(?!)) )
            | [eE]' (?> ( [^'\\] | \\. | '' | '[ \t]*[\r\n]\s*' )* ) ' | (?>('[^']*')+) | (?>("[^"]*")+)
            | (?<tag> \$ ([A-Za-z_\x80-\uFFFF][\w\x80-\uFFFF]*)? \$ ) .*? \k<tag>
            | (?<unclosed> [eE]?' | " | /\* | \$ ([A-Za-z_\x80-\uFFFF][\w\x80-\uFFFF]*)? \$ )
            | \$[0-9]+ | [A-Za-z_\x80-\uFFFF][\w$\x80-\uFFFF]* | .
            """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.Singleline | RegexOptions.ExplicitCapture
    )]
    private static partial Regex PostgresToken();
}
