namespace XPathSql.Shredder;

/// <summary>
/// Receives one document's nodes in document order. Numbers are preorder ranks: the document node, which is not
/// announced, is 0, and an element's attributes come after it and before its children.
/// </summary>
internal interface INodeSink
{
    void StartElement(long number, NodeName name);

    /// <summary>
    /// A binding on the element just started, before its attributes; <c>xmlns=""</c> has an empty prefix and URI.
    /// A binding already in scope is repeated where the element's content looks like a qualified name that uses it
    /// (<c>xsi:type="xs:int"</c>), so that a fragment cut out of the document can carry it. A repeat may come at any
    /// time while that element is the innermost open one. No prefix comes twice for one element.
    /// </summary>
    void NamespaceDeclaration(string prefix, string uri);

    void Attribute(long number, NodeName name, string value, bool isId);

    /// <summary>A whole text node: never empty, and never next to another.</summary>
    void Text(long number, string value);

    void Comment(long number, string value);

    void ProcessingInstruction(long number, string target, string value);

    void EndElement();
}
