using XPathSql.Translator;

namespace XPathSql.Schemas.Rows;

/// <summary>A node between its start and its end. What is absent is <see cref="RowBatch.Null"/>.</summary>
internal struct TreeNode
{
    public long Pre;
    public long Parent;
    public int Level;
    public NodeKind Kind;
    public int Name;
    public int Path;

    /// <summary>Null on elements and the document.</summary>
    public string? Value;

    /// <summary>The number of nodes below this one, attributes included. Known at its end.</summary>
    public long Size;

    /// <summary>Whether it has a child other than text. Known at its end.</summary>
    public bool Mixed;

    /// <summary>Whether its string-value begins with something other than white space. Known at its end.</summary>
    public bool StartsWithNonSpace;

    /// <summary>The length of all the text before it in the document.</summary>
    public long TextBefore;

    /// <summary>The index of its reserved row, and the batch that has that row.</summary>
    public int Row;
    public RowBatch? Batch;

    public readonly long Post => Pre + Size - Level;

    public readonly bool IsLeaf => Size == 0;
}
