using System.Data.Common;
using XPathSql.Databases;
using XPathSql.Schemas.Rows;
using XPathSql.Storage;

namespace XPathSql.Admin;

/// <summary>What an encoder needs to verify the labels of the document that is being replayed.</summary>
internal sealed class StoredLabels(TreeReplay replay, CheckedDocument document, TableLayout legend, CatalogCheck catalog)
    : IStoredLabels
{
    public byte[] Label => replay.Row.GetFieldValue<byte[]>(TreeReplay.More + 1);

    public IEnumerable<long[]> Legend =>
        document.Legend.Select(row =>
            row.Zip(legend.Columns, (cell, column) => column.Type == ColumnType.Name && cell > 0 ? Local((int)cell) : cell)
                .ToArray()
        );

    /// <summary>A row of integers and booleans, as a batch would hold it.</summary>
    public static long[] Cells(DbDataReader row, TableLayout table) =>
        [
            .. table.Columns.Select(
                (column, index) =>
                    row.IsDBNull(index) ? RowBatch.Null
                    : column.Type == ColumnType.Boolean ? (row.GetBoolean(index) ? 1 : 0)
                    : row.Long(index)
            ),
        ];

    private int Local(int stored) =>
        catalog.Name(stored) is var (kind, name)
            ? catalog.Local.Name(kind, name)
            : throw new DamageException($"its rows in the {legend.Name} table have a name that is not stored");
}
