namespace XPathSql;

/// <summary>Damage that a check found.</summary>
public sealed record StoreProblem
{
    internal StoreProblem()
    {
    }

    /// <summary>The name of the damaged document; null when the damage is not in a known document.</summary>
    public string? Document { get; internal init; }

    /// <summary>The id of the first node affected, where there is one.</summary>
    public long? Node { get; internal init; }

    /// <summary>The number of rows that are wrong in this way.</summary>
    public long Count { get; internal init; }

    /// <summary>What is wrong.</summary>
    public string Description { get; internal init; } = "";
}
