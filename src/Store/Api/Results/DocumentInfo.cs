namespace XPathSql;

/// <summary>A stored document.</summary>
public sealed record DocumentInfo
{
    internal DocumentInfo() { }

    /// <summary>Its id in the tables, which rises in load order.</summary>
    public long Id { get; internal init; }

    /// <summary>Its name, which no other document in the store has.</summary>
    public string Name { get; internal init; } = "";

    /// <summary>The number of its nodes, including the document node but not namespace nodes.</summary>
    public long Nodes { get; internal init; }

    /// <summary>The most ancestors that any of its nodes has.</summary>
    public int Height { get; internal init; }

    /// <summary>The size of the XML that it was loaded from.</summary>
    public long Bytes { get; internal init; }

    /// <summary>Its level in the <c>proxy</c> or <c>xeek</c> schema.</summary>
    public int? ProxyLevel { get; internal init; }
}
