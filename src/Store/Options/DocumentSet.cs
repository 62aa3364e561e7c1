using System.Buffers;
using System.Globalization;
using System.Numerics;
using System.Text;
using System.Text.Json;
using XPathSql.Catalog;
using XPathSql.Translator.Lowering;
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

    /// <summary>The query's text around its values; null for a list of names, whose one value is their JSON.</summary>
    private readonly string[]? pieces;
    private readonly int count;

    private DocumentSet(string[]? pieces, object[] values, int count) =>
        (this.pieces, Values, this.count) = (pieces, values, count);

    internal IReadOnlyList<object> Values { get; }

    /// <summary>Equal for sets that differ only in their values.</summary>
    internal string Key => $"{count}\0{string.Join('\0', pieces ?? [])}";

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
    /// value becomes a parameter.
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
        var text = sql.TrimEnd().TrimEnd(';');
        object[] marks = [.. values.Select((value, index) => value is null or DBNull ? "NULL" : $"\0{index}\0")];
        var parts = (values.Length == 0 ? text : string.Format(CultureInfo.InvariantCulture, text, marks)).Split('\0');
        return new(
            [.. parts.Where((_, index) => index % 2 == 0)],
            [.. parts.Where((_, index) => index % 2 == 1).Select(mark => values[int.Parse(mark, CultureInfo.InvariantCulture)]!)],
            Several
        );
    }

    /// <param name="value">Gives what stands in the statement for one of the <see cref="Values"/>.</param>
    internal (Func<PlanScope, SqlQuery> Query, int Count) Selection(Func<int, SqlExpr> value)
    {
        var (text, given) = (pieces, Enumerable.Range(0, Values.Count).Select(value).ToList());
        return (scope => text is null ? Listed(scope, given[0]) : new SqlVerbatim(text, given), count);
    }

    private static SqlSelect Listed(PlanScope scope, SqlExpr json)
    {
        SqlRowFunction names = new(scope.Functions.Strings(json), scope.Alias("listed"));
        return Terms.Select(names["value"], names);
    }
}
