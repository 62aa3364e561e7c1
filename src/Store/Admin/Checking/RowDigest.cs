using System.Text;
using XPathSql.Schemas;
using XPathSql.Schemas.Rows;

namespace XPathSql.Admin;

/// <summary>
/// A count and a checksum of rows. They do not depend on the rows' order, nor on whether the rows come from a batch or from the
/// database.
/// </summary>
internal record struct RowDigest(long Rows, long Sum)
{
    public void Add(RowBatch batch, RowBuffer rows)
    {
        var columns = rows.Table.Columns;
        for (var row = 0; row < rows.Count; row++)
        {
            var hash = default(HashCode);
            var cells = rows[row];
            for (var column = 0; column < cells.Length; column++)
            {
                var cell = cells[column];
                var isText = columns[column].Type is ColumnType.Text or ColumnType.Bytes;
                Add(
                    ref hash,
                    cell == RowBatch.Null ? null
                        : isText ? Hash(batch.TextOf(cell))
                        : columns[column].Type == ColumnType.Number ? Bits(BitConverter.Int64BitsToDouble(cell))
                        : cell
                );
            }

            Add(hash);
        }
    }

    /// <summary>The reader's columns from <paramref name="first"/> on must be the table's.</summary>
    public void Add(RowReader row, TableLayout table, int first = 0)
    {
        var hash = default(HashCode);
        for (var column = first; column < first + table.Columns.Length; column++)
        {
            Add(
                ref hash,
                row.IsNull(column)
                    ? null
                    : table.Columns[column - first].Type switch
                    {
                        ColumnType.Text => Hash(Encoding.UTF8.GetBytes(row.GetString(column))),
                        ColumnType.Bytes => Hash(row.GetBytes(column)),
                        ColumnType.Number => Bits(row.Reader.GetDouble(column)),
                        ColumnType.Boolean => row.GetBoolean(column) ? 1 : 0,
                        _ => row.Long(column),
                    }
            );
        }

        Add(hash);
    }

    /// <summary>Both zeros count as equal. A SQLite dump loses a zero's sign, so queries take the sign from the text.</summary>
    private static long Bits(double number) => number == 0 ? 0 : BitConverter.DoubleToInt64Bits(number);

    private static long Hash(ReadOnlySpan<byte> text)
    {
        var hash = default(HashCode);
        hash.Add(text.Length);
        hash.AddBytes(text);
        return hash.ToHashCode();
    }

    private static void Add(ref HashCode hash, long? cell)
    {
        hash.Add(cell is null);
        hash.Add((int)cell.GetValueOrDefault());
        hash.Add((int)(cell.GetValueOrDefault() >> 32));
    }

    private void Add(HashCode row) => (Rows, Sum) = (Rows + 1, Sum + row.ToHashCode());
}
