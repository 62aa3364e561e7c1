using XPathSql.Translator;
using XPathSql.Translator.Paths;

namespace XPathSql.Schemas.Reading;

/// <summary>A document's row in the document table. Its nodes have ids from <c>Root</c> to <c>Last</c>.</summary>
internal readonly record struct StoredDocument(long Id, long Root, long Last, long Nodes)
{
    /// <summary>Null for a document that a load has not entered in the table yet.</summary>
    public string? Name { get; init; }

    public int Height { get; init; }

    public int? ProxyLevel { get; init; }
}

/// <summary>One node of the XPath data model, however its schema stores it.</summary>
/// <param name="Id">Its id in its document.</param>
/// <param name="Parent">Its parent's id; null for the document node.</param>
/// <param name="Path">Its path; null for a text node.</param>
/// <param name="Value">Its text; null for an element and for the document node.</param>
internal readonly record struct StoredNode(long Id, long? Parent, int? Path, string? Value);

/// <summary>
/// Turns stored rows into nodes, in document order. This base class is for schemas that have one row for each node.
/// A row's columns are the document, id, parent, path, one column that the schema is free to use, and the value.
/// </summary>
/// <param name="take">Gets each node.</param>
internal class NodeReader(Action<StoredNode> take)
{
    public const int DocumentColumn = 0;
    public const int IdColumn = 1;
    public const int ParentColumn = 2;
    public const int PathColumn = 3;
    public const int ValueColumn = 5;

    /// <summary>The number of those columns, and so the index of the first one that a statement may add.</summary>
    public const int Width = 6;

    protected const int OwnColumn = 4;

    /// <param name="row">A reader that is positioned on the row.</param>
    /// <param name="isElement">Whether the row's path ends in an element.</param>
    /// <param name="isTop">Whether the row is the root of a subtree, so that text before it is not wanted.</param>
    public void Read(RowReader row, bool isElement, bool isTop) => Read(row, NodeAt(row), isElement, isTop);

    /// <summary>Reads a row, and looks up its kind in the catalogue.</summary>
    public void Read(RowReader row, CatalogSnapshot catalog, bool isTop)
    {
        var node = NodeAt(row);
        Read(row, node, node.Path is { } path && catalog.NameOfPath(path).Kind == NodeKind.Element, isTop);
    }

    /// <summary>Emits any node that was held back. Call it after the last row of a subtree.</summary>
    public virtual void End() { }

    /// <summary>Emits the nodes of one row. <paramref name="node"/> has the values of the row's common columns.</summary>
    protected virtual void Read(RowReader row, StoredNode node, bool isElement, bool isTop) => Take(node);

    protected void Take(StoredNode node) => take(node);

    private static StoredNode NodeAt(RowReader row) =>
        new(row.Long(IdColumn), row.LongOrNull(ParentColumn), row.IntOrNull(PathColumn), row.TextOrNull(ValueColumn));
}
