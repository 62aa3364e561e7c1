namespace XPathSql;

/// <summary>
/// An ordinary table that the store keeps in step with its documents. It also has the column <c>_doc</c>, a document's id.
/// </summary>
public sealed class MaterializedTable
{
    internal MaterializedTable(string name, string xpath) => (Name, XPath) = (name, xpath);

    /// <summary>The table's name.</summary>
    public string Name { get; }

    /// <summary>What selects the rows' nodes.</summary>
    public string XPath { get; }

    /// <summary>The columns, each with its type.</summary>
    public IReadOnlyList<XPathColumn> Columns { get; internal init; } = [];

    /// <summary>The columns that have an index.</summary>
    public IReadOnlyList<string> Indexes { get; internal init; } = [];

    /// <summary>The prefixes that the expressions may use.</summary>
    public IReadOnlyDictionary<string, string> Namespaces { get; internal init; } = new Dictionary<string, string>();

    /// <summary>The number of rows; null for a table that is only proposed.</summary>
    public long? Rows { get; internal init; }

    /// <summary>
    /// Warnings, such as of values that are NULL because they do not fit their type. If a call makes several tables, the first
    /// table has all the warnings. <see cref="QueryOptions.OnHint"/> receives them too.
    /// </summary>
    public IReadOnlyList<string> Warnings { get; internal init; } = [];
}
