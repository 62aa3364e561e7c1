namespace XPathSql;

/// <summary>Something that did not stop a document from loading.</summary>
public sealed record LoadWarning
{
    internal LoadWarning() { }

    /// <summary>The document's name.</summary>
    public string Document { get; internal init; } = "";

    /// <summary>What happened.</summary>
    public string Message { get; internal init; } = "";

    /// <summary>For a repair, how often the document needed it; otherwise 1.</summary>
    public long Count { get; internal init; } = 1;

    /// <summary>For a repair, the line where it was first needed, counted from 1; otherwise 0.</summary>
    public int Line { get; internal init; }

    /// <summary>For a repair, the column where it was first needed, counted from 1; otherwise 0.</summary>
    public int Column { get; internal init; }
}
