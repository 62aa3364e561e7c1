using System.Text;
using XPathSql.Translator;

namespace XPathSql.Schemas.Rows;

/// <summary>Rows that wait to be written. All text is in one UTF-8 array, and a text cell holds an offset and a length.</summary>
internal sealed class RowBatch : IDisposable
{
    /// <summary>NULL in a cell of any type: no id is negative, and as a double these bits are a NaN.</summary>
    public const long Null = -1;

    /// <summary>The size at which a batch is passed to the writer.</summary>
    public const int FullBytes = 1 << 19;

    private readonly List<RowBuffer> tables = [];
    private byte[] text = [];
    private int textLength;

    public IReadOnlyList<RowBuffer> Tables => tables;

    public long Bytes
    {
        get
        {
            long bytes = textLength;
            foreach (var rows in tables)
                bytes += rows.Bytes;
            return bytes;
        }
    }

    public RowBuffer this[TableLayout table]
    {
        get
        {
            foreach (var rows in tables)
            {
                if (rows.Table == table)
                    return rows;
            }

            tables.Add(new(table));
            return tables[^1];
        }
    }

    /// <summary>The cell for a string's value as an XPath number.</summary>
    public static long Number(string? value) =>
        value is not null && XPathNumber.Parse(value) is var number && !double.IsNaN(number)
            ? BitConverter.DoubleToInt64Bits(number)
            : Null;

    public long Text(string? value)
    {
        if (value is null)
            return Null;
        var most = value.Length < 4096 ? (value.Length * 3) + 1 : Encoding.UTF8.GetByteCount(value);
        if (most > text.Length - textLength)
            Pooled.Grow(ref text, textLength, checked(textLength + most));
        var length = Encoding.UTF8.GetBytes(value, text.AsSpan(textLength));
        var cell = ((long)textLength << 32) | (uint)length;
        textLength += length;
        return cell;
    }

    public long Binary(ReadOnlySpan<byte> value)
    {
        if (value.Length > text.Length - textLength)
            Pooled.Grow(ref text, textLength, checked(textLength + value.Length));
        value.CopyTo(text.AsSpan(textLength));
        textLength += value.Length;
        return ((long)(textLength - value.Length) << 32) | (uint)value.Length;
    }

    public ReadOnlySpan<byte> TextOf(long cell) => text.AsSpan((int)(cell >> 32), (int)cell);

    /// <summary>Replaces local numbers in the cells with the store's ids. The lists are indexed by local number.</summary>
    public void Resolve(long document, long firstNode, List<int> nameIds, List<int> pathIds)
    {
        foreach (var rows in tables)
        {
            var columns = rows.Table.Columns;
            for (var column = 0; column < columns.Length; column++)
            {
                var type = columns[column].Type;
                if (type is not (ColumnType.Document or ColumnType.Node or ColumnType.Name or ColumnType.Path))
                    continue;
                for (var row = 0; row < rows.Count; row++)
                {
                    ref var cell = ref rows[row][column];
                    cell = type switch
                    {
                        _ when cell == Null => cell,
                        ColumnType.Document => document,
                        ColumnType.Node => cell + firstNode,
                        ColumnType.Name => nameIds[(int)cell],
                        _ => pathIds[(int)cell],
                    };
                }
            }
        }
    }

    public void Dispose()
    {
        Pooled.Release(ref text);
        tables.ForEach(rows => rows.Release());
        tables.Clear();
    }
}
