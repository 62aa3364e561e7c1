using System.Buffers;
using System.Text;
using System.Text.Unicode;
using Microsoft.Data.Sqlite;
using SQLitePCL;
using XPathSql.Schemas;

namespace XPathSql.Providers.Sqlite;

/// <summary>Reads the commonest types through SQLite's C interface, in one call where the driver makes three.</summary>
internal sealed class SqliteRowReader(SqliteDataReader reader) : RowReader(reader)
{
    private sqlite3_stmt Statement => reader.Handle ?? throw new InvalidOperationException("there is no current row");

    public override bool IsNull(int column) => raw.sqlite3_column_type(Statement, column) == raw.SQLITE_NULL;

    public override long Long(int column) => raw.sqlite3_column_int64(Statement, column);

    public override long Int64(int column) => Long(column);

    public override string? TextOrNull(int column) => raw.sqlite3_column_text(Statement, column).utf8_to_string();

    public override void WriteText(int column, TextWriter? output)
    {
        // Asking for the length makes the text UTF-8, whatever the file's encoding.
        if (output is null || raw.sqlite3_column_bytes(Statement, column) is not (> 0 and var length))
            return;
        var buffer = ArrayPool<char>.Shared.Rent(length);
        output.Write(buffer, 0, Encoding.UTF8.GetChars(raw.sqlite3_column_blob(Statement, column), buffer));
        ArrayPool<char>.Shared.Return(buffer);
    }

    /// <summary>SQLite keeps any bytes as text, and its driver would replace those that are not UTF-8.</summary>
    public override object GetExactValue(int column) =>
        GetValue(column) is var value
        && value is string text
        && text.Contains('\uFFFD')
        && GetBytes(column) is var bytes
        && !Utf8.IsValid(bytes)
            ? bytes
            : value;
}
