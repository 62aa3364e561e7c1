using System.Buffers;

namespace XPathSql.Schemas.Rows;

/// <summary>One table's rows in a <see cref="RowBatch"/>, as 64-bit cells.</summary>
internal sealed class RowBuffer(TableLayout table)
{
    private readonly int width = table.Columns.Length;
    private long[] cells = ArrayPool<long>.Shared.Rent(256);

    public TableLayout Table { get; } = table;

    public int Count { get; private set; }

    public int Bytes => Count * width * sizeof(long);

    public Span<long> this[int row] => cells.AsSpan(row * width, width);

    public void Add(params ReadOnlySpan<long> row) => row.CopyTo(this[Reserve()]);

    /// <summary>Reserves a row whose cells are not yet known.</summary>
    public int Reserve()
    {
        if ((Count + 1) * width > cells.Length)
            Pooled.Grow(ref cells, cells.Length, cells.Length * 2);
        cells[Count * width] = RowBatch.Null;
        return Count++;
    }

    /// <summary>Removes the reserved rows that were never filled.</summary>
    public void Compact()
    {
        var kept = 0;
        for (var row = 0; row < Count; row++)
        {
            if (cells[row * width] != RowBatch.Null && kept++ != row)
                this[row].CopyTo(this[kept - 1]);
        }

        Count = kept;
    }

    public void Release() => Pooled.Release(ref cells);
}
