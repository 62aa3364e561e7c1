using System.Text;
using XPathSql.Shredder;

namespace XPathSql.Updating;

/// <summary>
/// Sends nodes to a sink as a parser would: numbered in turn, with neighbouring text merged, and with the namespace declarations
/// that their names and values need.
/// </summary>
/// <param name="sink">Takes the nodes.</param>
/// <param name="around">The bindings in scope where the nodes go; null in a document node.</param>
/// <param name="lastNumber">The number before the first node's.</param>
internal sealed class TreeWriter(INodeSink sink, IReadOnlyDictionary<string, string>? around = null, long lastNumber = 0)
{
    private readonly Dictionary<string, string> scope = new(around ?? new Dictionary<string, string>());

    /// <summary>For each open element, what its declarations hide.</summary>
    private readonly Stack<List<(string Prefix, string? Uri)>> hidden = [];
    private readonly StringBuilder text = new();
    private bool hasChildElement;

    public long LastNumber { get; private set; } = lastNumber;

    /// <summary>The text nodes that went straight into the element around.</summary>
    public List<string> OuterTexts { get; } = [];

    public string? Lookup(string prefix) => prefix == "xml" ? XmlNames.XmlUri : scope.GetValueOrDefault(prefix);

    /// <summary>The tag with all the declarations that it needs here.</summary>
    public StartTag Complete(StartTag tag)
    {
        var whole = tag with { Declarations = [.. tag.Declarations] };
        void Bind(NodeName name)
        {
            if ((whole.Declared(name.Prefix) ?? Lookup(name.Prefix) ?? "") == name.Uri)
                return;
            whole.Declarations.RemoveAll(declaration => declaration.Key == name.Prefix);
            whole.Declarations.Add(new(name.Prefix, name.Uri));
        }

        Bind(tag.Name);
        foreach (var attribute in tag.Attributes.Where(attribute => attribute.Name.Prefix.Length > 0))
            Bind(attribute.Name);
        foreach (var (name, value, _, _) in tag.Attributes)
        {
            if (
                NamespaceAnnouncer.PrefixIn(value, name) is { } prefix
                && whole.Declared(prefix) is null
                && scope.GetValueOrDefault(prefix) is [_, ..] uri
            )
                whole.Declarations.Add(new(prefix, uri));
        }
        return whole;
    }

    public void Open(StartTag tag)
    {
        hasChildElement = true;
        Flush();
        tag = Complete(tag);
        sink.StartElement(++LastNumber, tag.Name);
        hidden.Push([]);
        foreach (var (prefix, uri) in tag.Declarations)
            Declare(prefix, uri);
        foreach (var attribute in tag.Attributes)
            Attribute(attribute);
        hasChildElement = false;
    }

    public void Attribute(TagAttribute attribute) =>
        sink.Attribute(++LastNumber, attribute.Name, attribute.Value, attribute.IsId);

    /// <summary>White space outside the root element is no node.</summary>
    public void Text(string value) => text.Append(hidden.Count > 0 || around is not null ? value : "");

    public void Comment(string value)
    {
        Flush();
        sink.Comment(++LastNumber, value);
    }

    public void ProcessingInstruction(string target, string value)
    {
        Flush();
        sink.ProcessingInstruction(++LastNumber, target, value.AsSpan().TrimStart(XmlNames.Whitespace).ToString());
    }

    public void Close()
    {
        Flush();
        foreach (var (prefix, uri) in hidden.Pop())
        {
            if (uri is null)
                scope.Remove(prefix);
            else
                scope[prefix] = uri;
        }
        hasChildElement = true;
        sink.EndElement();
    }

    /// <summary>Ends the text that has been gathered.</summary>
    public void Flush()
    {
        if (text.Length == 0)
            return;
        var value = text.ToString();
        text.Clear();
        if (hidden.Count == 0)
            OuterTexts.Add(value);
        else if (
            !hasChildElement
            && scope.Count > 0
            && NamespaceAnnouncer.PrefixIn(value, null) is { } prefix
            && scope.TryGetValue(prefix, out var uri)
            && !hidden.Peek().Exists(own => own.Prefix == prefix)
        )
            Declare(prefix, uri);
        sink.Text(++LastNumber, value);
    }

    private void Declare(string prefix, string uri)
    {
        hidden.Peek().Add((prefix, scope.GetValueOrDefault(prefix)));
        scope[prefix] = uri;
        sink.NamespaceDeclaration(prefix, uri);
    }
}
