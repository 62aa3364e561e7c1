using System.Data.Common;

namespace XPathSql.Schemas;

/// <summary>Reads a result's rows in the same way on any database. A provider may override it for speed.</summary>
internal class RowReader(DbDataReader reader)
{
    public DbDataReader Reader => reader;

    public bool Read() => reader.Read();

    public virtual bool IsNull(int column) => reader.IsDBNull(column);

    /// <summary>An integer of any width. Some drivers read each width only as its own type.</summary>
    public virtual long Long(int column) =>
        reader.GetFieldType(column) switch
        {
            var type when type == typeof(long) => reader.GetInt64(column),
            var type when type == typeof(int) => reader.GetInt32(column),
            _ => Convert.ToInt64(reader.GetValue(column), null),
        };

    /// <summary>A column that is known to be a 64-bit integer, and not NULL.</summary>
    public virtual long Int64(int column) => reader.GetInt64(column);

    public int Int(int column) => checked((int)Long(column));

    public long? LongOrNull(int column) => IsNull(column) ? null : Long(column);

    public int? IntOrNull(int column) => IsNull(column) ? null : Int(column);

    public bool GetBoolean(int column) => reader.GetBoolean(column);

    public byte[] GetBytes(int column) => reader.GetFieldValue<byte[]>(column);

    public object GetValue(int column) => reader.GetValue(column);

    public string GetString(int column) => reader.GetString(column);

    public virtual string? TextOrNull(int column) => reader.IsDBNull(column) ? null : reader.GetString(column);

    /// <summary>Writes a text column, or nothing for NULL.</summary>
    public virtual void WriteText(int column, TextWriter? output) => output?.Write(TextOrNull(column));

    /// <summary>The same as <see cref="GetValue"/>, except that text which is not valid UTF-8 comes as its bytes.</summary>
    public virtual object GetExactValue(int column) => reader.GetValue(column);
}
