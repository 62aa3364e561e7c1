using System.Xml;
using System.Xml.XPath;
using System.Xml.Xsl;
using XPathSql.Tests.Oracle;
using XPathSql.Tests.Support;

namespace XPathSql.Tests.Generators;

/// <summary>.NET's own evaluator, as a second opinion on the oracle.</summary>
internal sealed class XPathDocumentPeer : XsltContext
{
    private readonly XPathNavigator root;
    private readonly IReadOnlyDictionary<string, object> variables;

    public XPathDocumentPeer(string xml, IReadOnlyDictionary<string, object> variables)
        : base(new NameTable())
    {
        using var reader = XmlSource.FromText(xml);
        root = new XPathDocument(reader, XmlSpace.Preserve).CreateNavigator();
        this.variables = variables;
        foreach (var (prefix, uri) in GeneratedStore.Namespaces)
            AddNamespace(prefix, uri);
    }

    public override bool Whitespace => false;

    /// <summary>
    /// It mistakes a processing instruction's target on the following and preceding axes, and leaves --'2' a string.
    /// Rarely, it also drops following siblings when the contexts include an attribute or the document node.
    /// </summary>
    public static bool IsReliableOn(string xpath) =>
        !xpath.Contains("ing::processing-instruction('", StringComparison.Ordinal)
        && !xpath.Contains("--", StringComparison.Ordinal);

    /// <summary>The result in the form of <see cref="OracleValue.Describe"/>.</summary>
    public IEnumerable<string> Describe(string xpath)
    {
        var value = root.Evaluate(XPathExpression.Compile(xpath, this));
        return value is XPathNodeIterator nodes ? [.. nodes.Cast<XPathNavigator>().Select(PathOf)] : OracleValue.Describe(value);
    }

    public override IXsltContextVariable ResolveVariable(string prefix, string name) => new Variable(variables[name]);

    public override IXsltContextFunction ResolveFunction(string prefix, string name, XPathResultType[] argTypes) =>
        throw new XPathException($"{name}() is not a core function.");

    public override bool PreserveWhitespace(XPathNavigator node) => true;

    public override int CompareDocument(string baseUri, string nextbaseUri) => 0;

    private static string PathOf(XPathNavigator node)
    {
        var parent = node.Clone();
        if (!parent.MoveToParent())
            return "/";

        var plain = node.NamespaceURI == "";
        var step = node.NodeType switch
        {
            XPathNodeType.Attribute => plain ? $"@{node.Name}" : $"@*[name()='{node.Name}']",
            XPathNodeType.Namespace => node.Name == "" ? "namespace::*[name()='']" : $"namespace::{node.Name}",
            XPathNodeType.Element => Ranked(plain ? node.Name : $"*[name()='{node.Name}']"),
            XPathNodeType.Comment => Ranked("comment()"),
            XPathNodeType.ProcessingInstruction => Ranked($"processing-instruction('{node.Name}')"),
            _ => Ranked("text()"),
        };
        return $"{PathOf(parent).TrimEnd('/')}/{step}";

        string Ranked(string test) => $"{test}[{node.Select($"preceding-sibling::{test}").Count + 1}]";
    }

    private sealed record Variable(object Value) : IXsltContextVariable
    {
        public bool IsLocal => false;

        public bool IsParam => false;

        public XPathResultType VariableType => Value is double ? XPathResultType.Number : XPathResultType.String;

        public object Evaluate(XsltContext xsltContext) => Value;
    }
}
