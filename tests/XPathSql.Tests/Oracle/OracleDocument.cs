using System.Collections.Immutable;
using System.Xml;
using XPathSql.Tests.Support;

namespace XPathSql.Tests.Oracle;

/// <summary>
/// A document in memory, and the entry to a reference XPath 1.0 evaluator that shares no code with the product.
/// It follows the specification's wording and makes no attempt to be fast.
/// </summary>
internal sealed class OracleDocument
{
    public const string XmlNamespace = "http://www.w3.org/XML/1998/namespace";
    private const string XmlnsNamespace = "http://www.w3.org/2000/xmlns/";

    private readonly List<OracleNode> nodes = [];
    private readonly Dictionary<string, OracleNode> ids = [];
    private readonly HashSet<(string Element, string Attribute)> idAttributes;

    private OracleDocument(XmlReader reader, string folder)
    {
        var source = new XmlDocument { PreserveWhitespace = true };
        using (reader)
            source.Load(reader);
        idAttributes = OracleDtd.IdAttributes(source.DocumentType, folder);
        AddChildren(
            source,
            Add(new(OracleKind.Document, null)),
            ImmutableDictionary<string, string>.Empty.Add("xml", XmlNamespace)
        );
    }

    public OracleNode Root => nodes[0];

    /// <summary>Every node, in document order.</summary>
    public IReadOnlyList<OracleNode> Nodes => nodes;

    public static OracleDocument Parse(string xml) => new(XmlSource.FromText(xml), "");

    public static OracleDocument Load(string path) => new(XmlSource.FromFile(path), Path.GetDirectoryName(path)!);

    /// <summary>
    /// Gives a list of <see cref="OracleNode"/> in document order, a string, a double or a bool; variables hold the same types.
    /// A bad expression is an <see cref="OracleException"/>.
    /// </summary>
    public object Evaluate(
        string xpath,
        IReadOnlyDictionary<string, string>? namespaces = null,
        IReadOnlyDictionary<string, object>? variables = null,
        OracleNode? row = null
    )
    {
        var expression = new OracleParser(
            xpath,
            namespaces ?? ImmutableDictionary<string, string>.Empty,
            variables ?? ImmutableDictionary<string, object>.Empty
        );
        return new OracleContext(this, row ?? Root, 1, 1).Evaluate(expression.Parse());
    }

    public OracleNode? ElementWithId(string id) => ids.GetValueOrDefault(id);

    // The specification leaves the order of an element's namespace nodes open. This is the only place that chooses it.
    private static IEnumerable<KeyValuePair<string, string>> InNamespaceOrder(ImmutableDictionary<string, string> scope) =>
        scope.OrderBy(binding => binding.Key, StringComparer.Ordinal);

    private OracleNode Add(OracleNode node, List<OracleNode>? siblings = null)
    {
        node.Order = nodes.Count;
        nodes.Add(node);
        siblings?.Add(node);
        return node;
    }

    private void AddChildren(XmlNode source, OracleNode parent, ImmutableDictionary<string, string> scope)
    {
        var text = "";
        foreach (XmlNode child in source.ChildNodes)
        {
            if (child is XmlText or XmlCDataSection or XmlWhitespace or XmlSignificantWhitespace)
            {
                text += child.Value;
                continue;
            }

            EndText();
            if (child is XmlElement element)
                AddElement(element, parent, scope);
            else if (child is XmlComment)
                Add(new(OracleKind.Comment, parent, text: child.Value!), parent.Children);
            else if (child is XmlProcessingInstruction)
                Add(new(OracleKind.ProcessingInstruction, parent, child.Name, text: child.Value!), parent.Children);
        }

        EndText();

        void EndText()
        {
            if (text != "" && parent.Kind == OracleKind.Element)
                Add(new(OracleKind.Text, parent, text: text), parent.Children);
            text = "";
        }
    }

    private void AddElement(XmlElement source, OracleNode parent, ImmutableDictionary<string, string> scope)
    {
        var element = Add(new(OracleKind.Element, parent, source.Name, source.NamespaceURI), parent.Children);
        var attributes = source.Attributes.Cast<XmlAttribute>().ToLookup(attribute => attribute.NamespaceURI == XmlnsNamespace);
        foreach (var declaration in attributes[true])
        {
            var prefix = declaration.Prefix == "" ? "" : declaration.LocalName;
            scope = declaration.Value == "" ? scope.Remove(prefix) : scope.SetItem(prefix, declaration.Value);
        }

        foreach (var (prefix, uri) in InNamespaceOrder(scope))
            Add(new(OracleKind.Namespace, element, prefix, text: uri), element.Namespaces);
        foreach (var attribute in attributes[false])
        {
            Add(new(OracleKind.Attribute, element, attribute.Name, attribute.NamespaceURI, attribute.Value), element.Attributes);

            // Elements arrive in document order, so the first holder of an ID keeps it.
            if (idAttributes.Contains((source.Name, attribute.Name)))
                ids.TryAdd(attribute.Value.Trim(' '), element);
            else if (attribute.Name == "xml:id")
                ids.TryAdd(attribute.Value, element);
        }

        AddChildren(source, element, scope);
    }
}
