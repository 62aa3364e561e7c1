using System.Buffers;
using System.Globalization;
using System.Numerics;
using System.Text;
using System.Text.Json;
using XPathSql.Querying;
using XPathSql.Translator.Backend;
using XPathSql.Translator.Dialects;
using XPathSql.Translator.Sql;

namespace XPathSql;

/// <summary>The documents to ask, by their names. A name that is not stored is passed over.</summary>
/// <example><code>
/// var unpaid = DocumentSet.FromSql($"SELECT number FROM invoices WHERE customer = {customer} AND NOT paid");
/// var lines = await store.CountAsync("//Line", options: new() { Documents = unpaid });
/// </code></example>
public sealed class DocumentSet
{
    /// <summary>What a plan assumes of a query, whose rows it cannot count.</summary>
    private const int Several = 32;

    /// <summary>The query, with marks where its values go; null for a list of names, whose one value is their JSON.</summary>
    private readonly string? text;
    private readonly int count;

    private DocumentSet(string? text, object[] values, int count) => (this.text, Values, this.count) = (text, values, count);

    internal IReadOnlyList<object> Values { get; }

    /// <summary>Equal for sets that differ only in their values.</summary>
    internal string Key => $"{count}\0{text}";

    /// <summary>The documents that have these names.</summary>
    public static DocumentSet Named(params IEnumerable<string> names)
    {
        ArgumentNullException.ThrowIfNull(names);
        var (json, count) = (new ArrayBufferWriter<byte>(), 0u);
        using (var writer = new Utf8JsonWriter(json))
        {
            writer.WriteStartArray();
            foreach (var name in names.Where(StoredText.IsValid))
            {
                writer.WriteStringValue(name);
                count++;
            }

            writer.WriteEndArray();
        }

        return new(null, [Encoding.UTF8.GetString(json.WrittenSpan)], (int)BitOperations.RoundUpToPowerOf2(Math.Max(count, 1)));
    }

    /// <summary>
    /// The documents whose names a query of one column gives. It runs as part of the store's statement, and each interpolated
    /// value becomes a parameter. It sees no name of that statement, so a mistake in it gives the error that it would give alone.
    /// </summary>
    public static DocumentSet FromSql(FormattableString sql)
    {
        ArgumentNullException.ThrowIfNull(sql);
        return FromSqlRaw(sql.Format, sql.GetArguments());
    }

    /// <summary>The same, with <c>{0}</c>, <c>{1}</c> and so on for the values. With none, braces are just text.</summary>
    public static DocumentSet FromSqlRaw(string sql, params object?[] values)
    {
        ArgumentNullException.ThrowIfNull(values);
        if (!StoredText.IsValid(sql))
            throw new ArgumentException("the SQL cannot be empty or hold NUL", nameof(sql));
        const char Mark = CallersSql.ValueMark;
        object[] marks = [.. values.Select((value, index) => value is null or DBNull ? "NULL" : $"{Mark}{index}{Mark}")];
        return new(
            values.Length == 0 ? sql : string.Format(CultureInfo.InvariantCulture, sql, marks),
            [.. values.Select(value => value ?? DBNull.Value)],
            Several
        );
    }

    /// <param name="value">Gives what stands in the statement for one of the <see cref="Values"/>.</param>
    internal (Func<PlanScope, SqlQuery> Query, int Count) Selection(Func<int, SqlExpr> value)
    {
        var (sql, given) = (text, Enumerable.Range(0, Values.Count).Select(value).ToList());
        return (scope => sql is null ? Listed(scope, given[0]) : Verbatim(scope, sql, given), count);
    }

    private static SqlVerbatim Verbatim(PlanScope scope, string sql, List<SqlExpr> values)
    {
        var parts = CallersSql.Embedded(sql, isSqlite: scope.Dialect == SqliteDialect.Instance).Split(CallersSql.ValueMark);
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
}
