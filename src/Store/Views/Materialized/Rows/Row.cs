using XPathSql.Schemas.Editing;

namespace XPathSql.Views;

/// <summary>One row that a table has, or that it should have. Its values are in a <see cref="RowSpool"/>.</summary>
internal sealed class Row(ComparedTable table, bool isStored, long document)
{
    public ComparedTable Table => table;

    public bool IsStored => isStored;

    public long Document => document;

    /// <summary>The value of the table's key, if it has one.</summary>
    public NodeKey? Key { get; set; }

    /// <summary>The key that its node has now. For a stored row this is null if the node is gone, or is not known.</summary>
    public NodeKey? Node { get; set; }

    /// <summary>True for a stored row whose node is known and whose document still exists. Its match is never a guess.</summary>
    public bool IsKnown { get; set; }

    /// <summary>The key of the row that it belongs to, in another table of its group or in the same.</summary>
    public NodeKey? Parent { get; set; }

    /// <summary>Where its values are in the spool.</summary>
    public long Offset { get; set; }

    /// <summary>A hash of all the defined columns. Two rows that have the same need no update.</summary>
    public UInt128 Exact { get; set; }

    /// <summary>A hash of the record's own values, without the columns that only give its position.</summary>
    public ulong Content { get; set; }

    /// <summary>A hash of those other columns, such as its position, without the keys.</summary>
    public ulong Place { get; set; }

    /// <summary>A hash of the content of all the rows below it.</summary>
    public ulong Below { get; set; }

    /// <summary>The row on the other side that stands for the same record.</summary>
    public Row? Match { get; set; }

    /// <summary>
    /// For an unmatched stored row: this row or an ancestor, whose record may have changed beyond recognition instead of being
    /// deleted. Null if the record is certainly gone.
    /// </summary>
    public Row? Uncertain { get; set; }

    /// <summary>True for a stored row that has a value in a column that the user added.</summary>
    public bool HasUsersValues { get; set; }
}
