using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using XPathSql.Translator.Backend;
using XPathSql.Translator.Sql;

namespace XPathSql.Querying;

/// <summary>
/// Splits a caller's SQL into tokens, to check that it is one whole statement. SQL that passes cannot close a bracket of the
/// statement around it, or begin another statement.
/// </summary>
internal static class CallersSql
{
    /// <summary>The statement's tokens, with a space for each comment and no closing semicolon.</summary>
    /// <exception cref="StoreException">It is not one whole statement.</exception>
    private static List<string> Tokens(string sql, Dialect dialect) =>
        Statements(sql, dialect) is [var first, .. var rest] && rest.TrueForAll(IsBlank)
            ? first
            : throw Invalid("more follows a semicolon");

    /// <summary>The tokens before, between and after the semicolons.</summary>
    /// <exception cref="StoreException">A quote or a bracket is not closed.</exception>
    public static List<List<string>> Statements(string sql, Dialect dialect)
    {
        List<List<string>> statements =
        [
            [],
        ];
        var depth = 0;
        foreach (Match match in dialect.Token.Matches(sql))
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

    /// <summary>The query for the names in a set of documents, and about how many it gives.</summary>
    /// <param name="set">The set.</param>
    /// <param name="value">Gives the SQL expression for one of the set's values, by its index.</param>
    public static (Func<PlanScope, SqlQuery> Query, int Count) Selection(this DocumentSet set, Func<int, SqlExpr> value)
    {
        var (sql, given) = (set.Sql, Enumerable.Range(0, set.Values.Count).Select(value).ToList());
        return (scope => sql is null ? Listed(scope, given[0]) : Verbatim(scope, sql, given), set.Count);
    }

    private static SqlVerbatim Verbatim(PlanScope scope, string sql, List<SqlExpr> values)
    {
        var parts = Embedded(sql, scope.Dialect).Split(DocumentSet.ValueMark);
        return new(
            [.. parts.Where((_, index) => index % 2 == 0)],
            [.. parts.Where((_, index) => index % 2 == 1).Select(mark => values[int.Parse(mark, CultureInfo.InvariantCulture)])]
        );
    }

    private static SqlSelect Listed(PlanScope scope, SqlExpr json)
    {
        SqlRowFunction names = new(scope.Functions.Strings(json), scope.Alias("listed"));
        return Terms.Select(names["value"], names);
    }

    /// <summary>The text to write into another statement.</summary>
    private static string Embedded(string sql, Dialect dialect)
    {
        StringBuilder text = new();
        foreach (var token in Tokens(sql, dialect))
        {
            if (token.Length > 1 && token.Contains(DocumentSet.ValueMark))
                throw new ArgumentException("a value in the SQL becomes a parameter, so it cannot stand inside quotes");

            // Parameters are numbered across the whole statement, so this token would refer to one of the store's.
            if (token is ['$' or '?', >= '0' and <= '9', ..])
                throw new StoreException($"there is no parameter {token}; write {{0}}, {{1}} and so on for the values");

            // Some databases read an unknown name in double quotes as a string. They never do that with backquotes.
            text.Append(
                dialect.MayReadNameAsString && token is ['"', .. var name, '"']
                    ? $"`{name.Replace("\"\"", "\"", StringComparison.Ordinal).Replace("`", "``", StringComparison.Ordinal)}`"
                    : token
            );
        }

        return text.ToString().Trim();
    }

    private static StoreException Invalid(string reason) => new($"syntax error: the SQL must be one whole query, but {reason}");
}
