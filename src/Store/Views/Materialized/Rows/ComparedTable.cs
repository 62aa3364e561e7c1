using System.Globalization;
using System.IO.Hashing;
using System.Runtime.InteropServices;
using XPathSql.Schemas.Editing;

namespace XPathSql.Views;

/// <summary>Which node each row of a table without a key stands for, by the row's document and values.</summary>
internal sealed record RowNodes(TableDefinition Table, ILookup<(long Document, UInt128 Exact), NodeKey?> Nodes);

/// <summary>
/// The rows that a table has for some documents, and those that it should have. A row's values are the defined columns, then its
/// document's id, then for a stored row its address.
/// </summary>
internal sealed class ComparedTable : IDisposable
{
    private readonly RowSpool storedValues = new();
    private readonly RowSpool wantedValues = new();
    private readonly MemoryStream buffer = new();
    private readonly BinaryWriter writer;

    /// <summary>Each column's type at the time that the stored rows were written.</summary>
    private readonly XPathColumnType[] filledTypes;

    /// <summary><c>filledAs</c> is the definition by which the stored rows were written; null for a new table.</summary>
    public ComparedTable(TableGroup group, TableDefinition table, TableFacts facts, TableDefinition? filledAs)
    {
        (Group, Definition, Facts, writer) = (group, table, facts, new(buffer));
        Roles = new(table, facts, group.Shape is not null, column => !column.HasValuesOf(filledAs?.Find(column.Name)));
        filledTypes =
        [
            .. table.Columns.Select(column => (filledAs?.Find(column.Name) ?? column).Type),
            XPathColumnType.WholeNumber,
        ];
        HasSameRows = filledAs?.XPath == table.XPath;
        IsContinuation = group.ParentOf(table)?.XPath == table.XPath;
    }

    public TableGroup Group { get; }

    public TableDefinition Definition { get; }

    public TableFacts Facts { get; }

    public ColumnRoles Roles { get; }

    /// <summary>Its stored rows were selected by the expression that it has now.</summary>
    public bool HasSameRows { get; }

    /// <summary>It holds further columns for the rows of another table, under the same keys.</summary>
    public bool IsContinuation { get; }

    public List<Row> Stored { get; } = [];

    public List<Row> Wanted { get; set; } = [];

    public int Width => Definition.Columns.Count;

    /// <summary>A hash of some values that ignores how each is written. NULL gives zero.</summary>
    public ulong Hash(object?[] values, ReadOnlySpan<int> columns)
    {
        var sum = 0UL;
        foreach (var column in columns)
        {
            if (values[column] is { } value)
                sum += XxHash3.HashToUInt64(MemoryMarshal.AsBytes(Normalized(value, column).AsSpan()), seed: column);
        }
        return sum;
    }

    public static string TextOf(object value) =>
        value is bool truth ? (truth ? "true" : "false") : Convert.ToString(value, CultureInfo.InvariantCulture) ?? "";

    public Row NewRow(object?[] values, bool isStored, NodeKey? node)
    {
        buffer.SetLength(0);
        foreach (var value in values.AsSpan(0, Width))
            RowSpool.Write(writer, value);
        var exact = XxHash128.HashToUInt128(buffer.GetBuffer().AsSpan(0, (int)buffer.Length));
        foreach (var value in values.AsSpan(Width))
            RowSpool.Write(writer, value);

        return new(this, isStored, values[Width] as long? ?? 0)
        {
            Key = Roles.Key is { } key ? NodeKey.Parse(values[key]) : null,
            Node = node,
            Parent = (IsContinuation ? Roles.Key : Roles.Parent) is { } parent ? NodeKey.Parse(values[parent]) : null,
            Offset = (isStored ? storedValues : wantedValues).Add(buffer.GetBuffer().AsSpan(0, (int)buffer.Length)),
            Exact = exact,
            Content = Hash(values, Roles.Content),
            Place = Hash(values, Roles.Place),
        };
    }

    public object?[] ValuesOf(Row row) =>
        row.IsStored ? storedValues.Read(row.Offset, Width + 2) : wantedValues.Read(row.Offset, Width + 1);

    public void Dispose()
    {
        storedValues.Dispose();
        wantedValues.Dispose();
        writer.Dispose();
        buffer.Dispose();
    }

    /// <summary>
    /// Gives one text for every spelling of a value of the column's earlier type. If the column has just been widened to text,
    /// the stored rows have the database's spelling, and the wanted rows have the document's.
    /// </summary>
    private string Normalized(object value, int column)
    {
        var text = TextOf(value);
        return filledTypes[column] switch
        {
            XPathColumnType.Number when value is string && double.TryParse(text, CultureInfo.InvariantCulture, out var number) =>
                TextOf(number),
            XPathColumnType.WholeNumber or XPathColumnType.ExactNumber when value is string => text.Trim() is var digits
            && digits.Contains('.', StringComparison.Ordinal)
                ? digits.TrimEnd('0').TrimEnd('.')
                : digits,
            XPathColumnType.Timestamp
                when DateTimeOffset.TryParse(text, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out var time) =>
                TextOf(time.UtcTicks),
            _ => text,
        };
    }
}
