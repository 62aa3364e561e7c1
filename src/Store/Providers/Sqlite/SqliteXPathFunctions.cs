using System.Runtime.CompilerServices;
using Microsoft.Data.Sqlite;
using SQLitePCL;
using XPathSql.Translator;
using XPathSql.Translator.Patterns;
using XPathSql.Translator.Unicode;

namespace XPathSql.Providers.Sqlite;

/// <summary>The functions on single values that statements for SQLite may call. NULL is NaN.</summary>
internal static class SqliteXPathFunctions
{
    private static readonly ConditionalWeakTable<SqliteConnection, object> Registered = [];

    /// <summary>The driver keeps them for the life of the connection object, and cannot replace one that is in use.</summary>
    public static void AddTo(SqliteConnection connection)
    {
        if (!Registered.TryAdd(connection, Registered))
            return;
        connection.CreateFunction("xpath_number", (string? text) => OrNull(XPathNumber.Parse(text)), isDeterministic: true);
        connection.CreateFunction(
            "xpath_string",
            (double? number) => XPathNumber.Format(number ?? double.NaN),
            isDeterministic: true
        );
        connection.CreateFunction(
            "xpath_normalize_space",
            (string? text) => XPathString.NormalizeSpace(text ?? ""),
            isDeterministic: true
        );
        connection.CreateFunction("xpath_hash", (string? text) => ValueHash.Of(text ?? ""), isDeterministic: true);
        connection.CreateAggregate(
            "xpath_sum",
            0.0,
            (double sum, double? next) => sum + (next ?? double.NaN),
            OrNull,
            isDeterministic: true
        );

        connection.CreateFunction("xpath_lower_case", (string? text) => CaseMapping.Lower(text ?? ""), isDeterministic: true);
        connection.CreateFunction("xpath_upper_case", (string? text) => CaseMapping.Upper(text ?? ""), isDeterministic: true);
        AddPatterns(connection);

        // The two character lists are nearly always the same from one row to the next.
        (string? From, string? To, Func<string, string> Map) last = (null, null, text => text);
        connection.CreateFunction(
            "xpath_translate",
            (string? text, string? from, string? to) =>
            {
                if (from != last.From || to != last.To)
                    last = (from, to, XPathString.Translator(from ?? "", to ?? ""));
                return last.Map(text ?? "");
            },
            isDeterministic: true
        );
    }

    /// <summary>SQLite cannot interrupt a function, so the matcher itself checks for cancellation and timeout.</summary>
    private static void AddPatterns(SqliteConnection connection)
    {
        const int MostKept = 64;
        Dictionary<(string?, string?), PatternMatcher> kept = [];
        PatternMatcher Matcher(string? pattern, string? flags)
        {
            if (kept.TryGetValue((pattern, flags), out var known))
                return known;
            if (kept.Count == MostKept)
                kept.Clear();
            return kept[(pattern, flags)] = new(new(pattern ?? "", flags ?? ""), CheckStop);
        }

        void CheckStop()
        {
            if (SqliteSession.Of(connection).Interrupter.IsDue)
                throw new SqliteException("interrupted", raw.SQLITE_INTERRUPT);
        }

        connection.CreateFunction(
            "xpath_matches",
            (string? text, string? pattern, string? flags) => Matcher(pattern, flags).IsMatch(text ?? ""),
            isDeterministic: true
        );
        connection.CreateFunction(
            "xpath_replace",
            (string? text, string? pattern, string? flags, string? replacement) =>
                Matcher(pattern, flags).Replace(text ?? "", replacement ?? ""),
            isDeterministic: true
        );
    }

    private static double? OrNull(double number) => double.IsNaN(number) ? null : number;
}
