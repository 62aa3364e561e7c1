using System.Buffers;
using System.Globalization;
using System.Numerics;
using System.Text;
using System.Text.Json;

namespace XPathSql;

/// <summary>The documents to query, by their names. A name that is not stored is ignored.</summary>
/// <example><code>
/// var unpaid = DocumentSet.FromSql($"SELECT number FROM invoices WHERE customer = {customer} AND NOT paid");
/// var lines = await store.CountAsync("//Line", options: new() { Documents = unpaid });
/// </code></example>
public sealed class DocumentSet
{
    /// <summary>In <see cref="Sql"/>, a value is written as its index between two of these marks.</summary>
    internal const char ValueMark = '\0';

    /// <summary>The number of documents that a plan expects from a query, whose rows it cannot count.</summary>
    private const int Several = 32;

    private DocumentSet(string? sql, object[] values, int count) => (Sql, Values, Count) = (sql, values, count);

    /// <summary>The query; null for a list of names, whose one value is the names as JSON.</summary>
    internal string? Sql { get; }

    internal IReadOnlyList<object> Values { get; }

    /// <summary>About how many documents it has.</summary>
    internal int Count { get; }

    /// <summary>The cache key, which leaves out the values.</summary>
    internal string Key => $"{Count}\0{Sql}";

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
    /// The documents whose names a one-column query returns. The query runs as part of the store's statement, and each
    /// interpolated value becomes a parameter. It cannot see the rest of that statement, so a mistake gives the same error as it
    /// would alone.
    /// </summary>
    public static DocumentSet FromSql(FormattableString sql)
    {
        ArgumentNullException.ThrowIfNull(sql);
        return FromSqlRaw(sql.Format, sql.GetArguments());
    }

    /// <summary>
    /// Like <see cref="FromSql"/>, with <c>{0}</c>, <c>{1}</c> and so on for the values. With no values, braces are ordinary
    /// text.
    /// </summary>
    public static DocumentSet FromSqlRaw(string sql, params object?[] values)
    {
        ArgumentNullException.ThrowIfNull(values);
        if (!StoredText.IsValid(sql))
            throw new ArgumentException("the SQL cannot be empty or hold NUL", nameof(sql));

        object[] marks =
        [
            .. values.Select((value, index) => value is null or DBNull ? "NULL" : $"{ValueMark}{index}{ValueMark}"),
        ];
        return new(
            values.Length == 0 ? sql : string.Format(CultureInfo.InvariantCulture, sql, marks),
            [.. values.Select(value => value ?? DBNull.Value)],
            Several
        );
    }
}
