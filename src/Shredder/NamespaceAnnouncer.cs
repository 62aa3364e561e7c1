using System.Xml;

namespace XPathSql.Shredder;

/// <summary>Tells the sink of an element's own namespace declarations, and of the inherited ones that its content uses.</summary>
internal sealed class NamespaceAnnouncer(XmlReader reader, INodeSink sink)
{
    /// <summary>For each prefix, the last element that it was announced on.</summary>
    private readonly Dictionary<string, long> announced = [];
    private long element;

    /// <summary>The depth of the outermost open element that declares a prefix, or 0.</summary>
    private int prefixDepth;

    public void StartElement() => element++;

    public void EndElement(int depth) => prefixDepth = depth == prefixDepth ? 0 : prefixDepth;

    public void Declare(string prefix, string uri, int depth)
    {
        if (Announce(prefix, uri) && prefix.Length > 0 && prefixDepth == 0)
            prefixDepth = depth;
    }

    /// <summary>Repeats the binding that a value seems to use. The value belongs to the last element that was started.</summary>
    public void RepeatFor(string value, NodeName? attribute)
    {
        if (prefixDepth > 0 && PrefixIn(value, attribute) is { } prefix && reader.LookupNamespace(prefix) is [_, ..] uri)
            Announce(prefix, uri);
    }

    /// <summary>The prefix of a value that looks like a qualified name. An unprefixed name counts only in xsi:type.</summary>
    public static string? PrefixIn(string value, NodeName? attribute)
    {
        var name = value.AsSpan().Trim(XmlNames.Whitespace);
        var colon = name.IndexOf(':');
        var usesBinding =
            colon < 0
                ? attribute is { LocalName: "type", Uri: XmlNames.SchemaInstanceUri }
                : XmlNames.IsLocalName(name[(colon + 1)..]) && XmlNames.IsLocalName(name[..colon]);
        return usesBinding ? name[..Math.Max(colon, 0)].ToString() : null;
    }

    private bool Announce(string prefix, string uri)
    {
        if (prefix is "xml" or "xmlns" || announced.GetValueOrDefault(prefix) == element)
            return false;
        announced[prefix] = element;
        sink.NamespaceDeclaration(prefix, uri);
        return true;
    }
}
