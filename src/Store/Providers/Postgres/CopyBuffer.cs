using System.Buffers.Binary;
using XPathSql.Schemas.Rows;

namespace XPathSql.Providers.Postgres;

/// <summary>One table's rows in the binary format of PostgreSQL's COPY.</summary>
internal sealed class CopyBuffer
{
    private const int TrailerBytes = 2;

    private byte[] bytes = [];
    private int length;

    public bool IsEmpty => length == 0;

    /// <summary>The signature, no flags and no header extension.</summary>
    private static ReadOnlySpan<byte> Header =>
        [(byte)'P', (byte)'G', (byte)'C', (byte)'O', (byte)'P', (byte)'Y', 10, 255, 13, 10, 0, 0, 0, 0, 0, 0, 0, 0, 0];

    public void Append(RowBatch batch, RowBuffer rows)
    {
        if (IsEmpty && rows.Count > 0)
            Header.CopyTo(Next(Header.Length));
        var columns = rows.Table.Columns;
        for (var row = 0; row < rows.Count; row++)
        {
            var cells = rows[row];
            BinaryPrimitives.WriteInt16BigEndian(Next(2), (short)cells.Length);
            for (var column = 0; column < cells.Length; column++)
            {
                var cell = cells[column];
                switch (columns[column].Type)
                {
                    case var _ when cell == RowBatch.Null:
                        BinaryPrimitives.WriteInt32BigEndian(Next(4), -1);
                        break;
                    case ColumnType.Text or ColumnType.Bytes:
                        var text = batch.TextOf(cell);
                        text.CopyTo(Field(text.Length));
                        break;
                    case ColumnType.Boolean:
                        Field(1)[0] = (byte)cell;
                        break;
                    case ColumnType.Int16:
                        BinaryPrimitives.WriteInt16BigEndian(Field(2), (short)cell);
                        break;
                    case ColumnType.Int32 or ColumnType.Name or ColumnType.Path:
                        BinaryPrimitives.WriteInt32BigEndian(Field(4), (int)cell);
                        break;
                    default:
                        BinaryPrimitives.WriteInt64BigEndian(Field(8), cell);
                        break;
                }
            }
        }
    }

    /// <summary>Appends the trailer, returns the data and empties the buffer. The data is valid until the next append.</summary>
    public ReadOnlyMemory<byte> Take()
    {
        BinaryPrimitives.WriteInt16BigEndian(Next(TrailerBytes), -1);
        var data = bytes.AsMemory(0, length);
        length = 0;
        return data;
    }

    public void Release() => Pooled.Release(ref bytes);

    private Span<byte> Field(int size)
    {
        var field = Next(4 + size);
        BinaryPrimitives.WriteInt32BigEndian(field, size);
        return field[4..];
    }

    private Span<byte> Next(int size)
    {
        if (size > bytes.Length - length)
            Pooled.Grow(ref bytes, length, checked(length + size));
        length += size;
        return bytes.AsSpan(length - size, size);
    }
}
