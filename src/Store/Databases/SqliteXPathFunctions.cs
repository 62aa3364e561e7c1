using System.Runtime.CompilerServices;
using Microsoft.Data.Sqlite;
using XPathSql.Translator;

namespace XPathSql.Databases;

/// <summary>The functions on single values that statements for SQLite may call. NULL is NaN.</summary>
internal static class SqliteXPathFunctions
{
    private static readonly ConditionalWeakTable<SqliteConnection, object> Equipped = [];

    /// <summary>The driver keeps them for the life of the connection object, and cannot replace one that is in use.</summary>
    public static void AddTo(SqliteConnection connection)
    {
        if (!Equipped.TryAdd(connection, Equipped))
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

        // The alphabets are nearly always the same from one row to the next.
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

    private static double? OrNull(double number) => double.IsNaN(number) ? null : number;
}
