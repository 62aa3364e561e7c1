namespace XPathSql;

/// <summary>How far a load has come.</summary>
public sealed record LoadProgress
{
    internal LoadProgress() { }

    /// <summary>The documents read or skipped, which may not be committed yet.</summary>
    public long Documents { get; internal init; }

    /// <summary>The bytes of input read or skipped.</summary>
    public long Bytes { get; internal init; }

    /// <summary>The bytes of all the input; null when that is not known.</summary>
    public long? TotalBytes { get; internal init; }

    /// <summary>Whether the load is building indexes, during which the counts stand still.</summary>
    public bool Indexing { get; internal init; }
}
