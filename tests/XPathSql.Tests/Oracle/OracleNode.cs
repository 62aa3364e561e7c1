namespace XPathSql.Tests.Oracle;

internal enum OracleKind
{
    Document,
    Element,
    Attribute,
    Namespace,
    Text,
    Comment,
    ProcessingInstruction,
}

/// <summary>A node of the XPath 1.0 data model (section 5). <paramref name="name"/> is the qualified name.</summary>
internal sealed class OracleNode(OracleKind kind, OracleNode? parent, string name = "", string uri = "", string text = "")
{
    public OracleKind Kind => kind;

    public OracleNode? Parent => parent;

    public string Name => name;

    public string LocalName => name[(name.IndexOf(':', StringComparison.Ordinal) + 1)..];

    public string Uri => uri;

    /// <summary>The rank in document order.</summary>
    public int Order { get; set; }

    public List<OracleNode> Namespaces { get; } = [];

    public List<OracleNode> Attributes { get; } = [];

    public List<OracleNode> Children { get; } = [];

    public IEnumerable<OracleNode> Descendants => Children.SelectMany(child => child.Descendants.Prepend(child));

    /// <summary>Nearest first.</summary>
    public IEnumerable<OracleNode> Ancestors => parent is null ? [] : parent.Ancestors.Prepend(parent);

    public string StringValue =>
        kind is OracleKind.Document or OracleKind.Element
            ? string.Concat(Descendants.Where(node => node.Kind == OracleKind.Text).Select(node => node.StringValue))
            : text;

    /// <summary>The node's identity: an expression that selects it and nothing else, as the product prints it.</summary>
    public string Path => parent is null ? "/" : $"{parent.Path.TrimEnd('/')}/{Step}";

    private string Step =>
        kind switch
        {
            OracleKind.Element when uri == "" => $"{name}[{Rank(sibling => sibling.Uri == "")}]",
            OracleKind.Element => $"*[name()='{name}'][{Rank(_ => true)}]",
            OracleKind.Attribute => uri == "" ? $"@{name}" : $"@*[name()='{name}']",
            OracleKind.Namespace => name == "" ? "namespace::*[name()='']" : $"namespace::{name}",
            OracleKind.Text => $"text()[{Rank(_ => true)}]",
            OracleKind.Comment => $"comment()[{Rank(_ => true)}]",
            _ => $"processing-instruction('{name}')[{Rank(_ => true)}]",
        };

    public override string ToString() => Path;

    private int Rank(Func<OracleNode, bool> counts) =>
        parent!.Children.Count(sibling =>
            sibling.Order <= Order && sibling.Kind == kind && sibling.Name == name && counts(sibling)
        );
}
