namespace XPathSql;

/// <summary>Something that did not stop a document from loading.</summary>
public sealed record LoadWarning
{
    internal LoadWarning() { }

    /// <summary>The document's name.</summary>
    public string Document { get; internal init; } = "";

    /// <summary>What happened.</summary>
    public string Message { get; internal init; } = "";
}
