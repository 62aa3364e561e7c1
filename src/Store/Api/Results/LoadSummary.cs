namespace XPathSql;

/// <summary>The totals of a load of many documents.</summary>
public sealed record LoadSummary
{
    internal LoadSummary() { }

    /// <summary>The documents stored, replacements included.</summary>
    public long Loaded { get; internal init; }

    /// <summary>The documents left out because their names were stored already.</summary>
    public long Skipped { get; internal init; }

    /// <summary>The nodes stored.</summary>
    public long Nodes { get; internal init; }

    /// <summary>The bytes of XML stored.</summary>
    public long Bytes { get; internal init; }

    /// <summary>One error for each document that was not stored.</summary>
    public IReadOnlyList<DocumentException> Failures { get; internal init; } = [];
}
