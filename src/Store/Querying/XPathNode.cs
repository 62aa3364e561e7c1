using System.Xml.Linq;

namespace XPathSql;

/// <summary>A node that an expression selected, with its content.</summary>
public sealed class XPathNode
{
    internal XPathNode(XPathResultReader result, string xml, string value)
    {
        (Document, Id, Kind) = (result.Document, result.Id, result.Kind);
        (Name, NamespaceUri, Xml, Value) = (result.Name, result.NamespaceUri, xml, value);
    }

    /// <summary>The name of its document.</summary>
    public string Document { get; }

    /// <summary>Its id within that document, as in translated SQL. A namespace node has its element's.</summary>
    public long Id { get; }

    /// <summary>The kind of node.</summary>
    public XPathResultKind Kind { get; }

    /// <summary>Its name as written, with any prefix; empty if it has none.</summary>
    public string Name { get; }

    /// <summary>The namespace of its name; empty if there is none.</summary>
    public string NamespaceUri { get; }

    /// <summary>Its string-value.</summary>
    public string Value { get; }

    /// <summary>Its markup, with the namespace declarations that it needs.</summary>
    public string Xml { get; }

    /// <summary>The element, or a document's root element, with its white space.</summary>
    /// <exception cref="InvalidOperationException">The node is of another kind.</exception>
    public XElement ToXElement() =>
        Kind is XPathResultKind.Element or XPathResultKind.Document
            ? XElement.Parse(Xml, System.Xml.Linq.LoadOptions.PreserveWhitespace)
            : throw new InvalidOperationException($"a node of kind {Kind} is not an element");

    /// <summary>The string-value.</summary>
    public override string ToString() => Value;
}
