using System.Xml;

namespace XPathSql.Shredder.Recovery;

/// <summary>Binds each prefix that the parser finds undeclared, on the element that uses it.</summary>
internal sealed class InventingNamespaces() : XmlNamespaceManager(new NameTable())
{
    public const string Start = "urn:undeclared:";

    /// <summary>False while others than the parser ask.</summary>
    public bool IsParsing { get; set; }

    /// <summary>The prefixes that the element last parsed has had bound.</summary>
    public List<string> Invented { get; } = [];

    public override string? LookupNamespace(string prefix)
    {
        var uri = base.LookupNamespace(prefix);
        if (uri is not null || !IsParsing)
            return uri;
        AddNamespace(prefix, Start + prefix);
        Invented.Add(prefix);
        return base.LookupNamespace(prefix);
    }
}
