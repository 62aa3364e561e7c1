using System.Xml;

namespace XPathSql.Shredder.Recovery;

/// <summary>Binds each prefix that the parser finds undeclared, on the element that uses it.</summary>
internal sealed class RepairedNamespaces() : XmlNamespaceManager(new NameTable())
{
    public const string UriPrefix = "urn:undeclared:";

    /// <summary>True only while the parser is reading. Other lookups must not invent a binding.</summary>
    public bool IsParsing { get; set; }

    /// <summary>The prefixes that were bound for the last element parsed.</summary>
    public List<string> Invented { get; } = [];

    public override string? LookupNamespace(string prefix)
    {
        var uri = base.LookupNamespace(prefix);
        if (uri is not null || !IsParsing)
            return uri;
        AddNamespace(prefix, UriPrefix + prefix);
        Invented.Add(prefix);
        return base.LookupNamespace(prefix);
    }
}
