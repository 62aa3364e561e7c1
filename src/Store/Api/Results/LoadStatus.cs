namespace XPathSql;

/// <summary>What a load did with a document.</summary>
public enum LoadStatus
{
    /// <summary>It was stored under a new name.</summary>
    Loaded,

    /// <summary>It took the place of a stored document.</summary>
    Replaced,

    /// <summary>Its name was stored already.</summary>
    Skipped,

    /// <summary>No part of it was stored.</summary>
    Failed,
}
