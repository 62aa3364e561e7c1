using System.Buffers;
using System.Data.Common;
using System.Text;
using Microsoft.Data.Sqlite;
using SQLitePCL;

namespace XPathSql.Databases;

/// <summary>
/// Reads a row's columns. Where rows come by the million, SQLite's are read through its C interface, in one call where the
/// driver makes three.
/// </summary>
internal static class RowValues
{
    /// <summary>An integer of any width. A slim Npgsql data source reads each only as its own type.</summary>
    public static long Long(this DbDataReader row, int column) =>
        row is SqliteDataReader { Handle: { } statement }
            ? raw.sqlite3_column_int64(statement, column)
            : row.GetFieldType(column) switch
            {
                var type when type == typeof(long) => row.GetInt64(column),
                var type when type == typeof(int) => row.GetInt32(column),
                _ => Convert.ToInt64(row.GetValue(column), null),
            };

    public static int Int(this DbDataReader row, int column) => checked((int)row.Long(column));

    public static long? LongOrNull(this DbDataReader row, int column) => row.IsNull(column) ? null : row.Long(column);

    public static int? IntOrNull(this DbDataReader row, int column) => row.IsNull(column) ? null : row.Int(column);

    /// <summary>A column that is known to be a 64-bit integer, and not NULL.</summary>
    public static long Int64(this DbDataReader row, int column) =>
        row is SqliteDataReader { Handle: { } statement } ? raw.sqlite3_column_int64(statement, column) : row.GetInt64(column);

    public static bool IsNull(this DbDataReader row, int column) =>
        row is SqliteDataReader { Handle: { } statement }
            ? raw.sqlite3_column_type(statement, column) == raw.SQLITE_NULL
            : row.IsDBNull(column);

    /// <summary>Writes a text column, or nothing for NULL.</summary>
    public static void WriteText(this DbDataReader row, int column, TextWriter? output)
    {
        if (output is null)
            return;
        if (row is not SqliteDataReader { Handle: { } statement })
        {
            output.Write(row.TextOrNull(column));
            return;
        }

        // Asking for the length makes the text UTF-8, whatever the file's encoding.
        if (raw.sqlite3_column_bytes(statement, column) is not (> 0 and var length))
            return;
        var buffer = ArrayPool<char>.Shared.Rent(length);
        output.Write(buffer, 0, Encoding.UTF8.GetChars(raw.sqlite3_column_blob(statement, column), buffer));
        ArrayPool<char>.Shared.Return(buffer);
    }

    public static string? TextOrNull(this DbDataReader row, int column) =>
        row is SqliteDataReader { Handle: { } statement } ? raw.sqlite3_column_text(statement, column).utf8_to_string()
        : row.IsDBNull(column) ? null
        : row.GetString(column);
}
