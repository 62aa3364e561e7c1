namespace XPathSql;

/// <summary>What became of one document.</summary>
public sealed record LoadOutcome
{
    internal LoadOutcome() { }

    /// <summary>The document's name.</summary>
    public string Name { get; internal init; } = "";

    /// <summary>What the load did with it.</summary>
    public LoadStatus Status { get; internal init; }

    /// <summary>The nodes stored, the document node included.</summary>
    public long Nodes { get; internal init; }

    /// <summary>The bytes of XML stored.</summary>
    public long Bytes { get; internal init; }

    /// <summary>Why it failed; null when it did not.</summary>
    public DocumentException? Error { get; internal init; }
}
