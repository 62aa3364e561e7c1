namespace XPathSql;

/// <summary>A distinct sequence of names from the document node to an element, attribute, comment or instruction.</summary>
public sealed record PathInfo
{
    internal PathInfo() { }

    /// <summary>The number of steps: 1 for a root element. Its parent is the nearest earlier path with a lower depth.</summary>
    public int Depth { get; internal init; }

    /// <summary>The kind of the nodes on it.</summary>
    public System.Xml.XPath.XPathNodeType Kind { get; internal init; }

    /// <summary>The last step's namespace; empty when it has none.</summary>
    public string NamespaceUri { get; internal init; } = "";

    /// <summary>The last step's local name or target; empty for comments.</summary>
    public string LocalName { get; internal init; } = "";

    /// <summary>A prefix that its nodes were written with; empty for none.</summary>
    public string Prefix { get; internal init; } = "";

    /// <summary>The number of nodes on it, in all documents.</summary>
    public long Nodes { get; internal init; }
}
