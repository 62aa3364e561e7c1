using System.Text;
using XPathSql.Shredder;

namespace XPathSql.Schemas.Editing;

/// <summary>
/// Sends nodes to a sink as a parser would: numbered in turn, with neighbouring text merged, and with the namespace declarations
/// that their names and values need.
/// </summary>
/// <param name="sink">Takes the nodes.</param>
/// <param name="around">The namespace bindings in scope at the parent; null if that is a document node.</param>
/// <param name="lastNumber">The number before the first node's.</param>
internal sealed class TreeWriter(INodeSink sink, IReadOnlyDictionary<string, string>? around = null, long lastNumber = 0)
{
    private readonly Dictionary<string, string> scope = new(around ?? new Dictionary<string, string>());

    /// <summary>For each open element, the outer bindings that its declarations shadow.</summary>
    private readonly Stack<List<(string Prefix, string? Uri)>> hidden = [];
    private readonly StringBuilder text = new();
    private long? oldTextId;
    private bool hasChildElement;
    private int longestPiece;

    /// <summary>Why a merged text node could not be loaded again; null if all can.</summary>
    public string? RefusalReason { get; private set; }

    /// <summary>If set, records the new number of each node that is written with an old id.</summary>
    public NodeMoves? Moves { get; set; }

    public long LastNumber { get; private set; } = lastNumber;

    /// <summary>The text nodes that were written at the top level, directly into the stored parent.</summary>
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

    public void Open(StartTag tag, long? oldId = null)
    {
        hasChildElement = true;
        Flush();
        tag = Complete(tag);
        sink.StartElement(Number(oldId), tag.Name);
        hidden.Push([]);
        foreach (var (prefix, uri) in tag.Declarations)
            Declare(prefix, uri);
        foreach (var attribute in tag.Attributes)
            Attribute(attribute);
        hasChildElement = false;
    }

    public void Attribute(TagAttribute attribute) =>
        sink.Attribute(Number(attribute.OldId), attribute.Name, attribute.Value, attribute.IsId);

    /// <summary>Adds text. White space outside the root element is dropped. Merged text keeps its first piece's id.</summary>
    public void Text(string value, long? oldId = null)
    {
        if (value.Length == 0 || (hidden.Count == 0 && around is null))
            return;
        text.Append(value);
        oldTextId ??= oldId;
        longestPiece = Math.Max(longestPiece, value.Length);
    }

    public void Comment(string value, long? oldId = null)
    {
        Flush();
        sink.Comment(Number(oldId), value);
    }

    public void ProcessingInstruction(string target, string value, long? oldId = null)
    {
        Flush();
        sink.ProcessingInstruction(Number(oldId), target, value);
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

    /// <summary>Writes the pending text as one node.</summary>
    public void Flush()
    {
        if (text.Length == 0)
            return;
        var value = text.ToString();
        text.Clear();
        RefusalReason ??= value.Length > longestPiece ? LoadableRules.OnText(value, longestPiece) : null;
        longestPiece = 0;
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
        sink.Text(Number(oldTextId), value);
        oldTextId = null;
    }

    private long Number(long? oldId)
    {
        LastNumber++;
        if (oldId is { } id)
            Moves?.Add(id, LastNumber);
        return LastNumber;
    }

    private void Declare(string prefix, string uri)
    {
        hidden.Peek().Add((prefix, scope.GetValueOrDefault(prefix)));
        scope[prefix] = uri;
        sink.NamespaceDeclaration(prefix, uri);
    }
}
