namespace XPathSql;

/// <summary>Fills a member of a typed row with what no XPath can give: the document's name, or nested records.</summary>
/// <example><code>
/// var columns = new
/// {
///     File = XPathMember.DocumentName,
///     Lines = XPathMember.Nested("line", new { Sku = "@sku", Price = "price" }),
/// };
/// await foreach (var order in store.QueryAsync&lt;Order&gt;("/order", columns)) { }
/// </code></example>
public sealed class XPathMember
{
    private XPathMember(string xpath, object? columns) => (XPath, Columns) = (xpath, columns);

    /// <summary>The name of the row's document, converted to the member's type like any text.</summary>
    public static XPathMember DocumentName { get; } = new("/", null);

    internal string XPath { get; }

    internal object? Columns { get; }

    /// <summary>A record for the first node that an XPath selects, or for each of them if the member is a list.</summary>
    /// <param name="xpath">Selects the nodes, starting from the row's node.</param>
    /// <param name="columns">An XPath from such a node for each member of the record, as for the row itself.</param>
    public static XPathMember Nested(string xpath, object columns)
    {
        ArgumentNullException.ThrowIfNull(xpath);
        ArgumentNullException.ThrowIfNull(columns);
        return new(xpath, columns);
    }
}
