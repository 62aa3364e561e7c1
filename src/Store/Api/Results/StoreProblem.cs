namespace XPathSql;

/// <summary>Damage that a check found.</summary>
public sealed record StoreProblem
{
    internal StoreProblem(string? document, string description) => (Document, Description) = (document, description);

    /// <summary>The name of the damaged document; null when the damage is not in one document.</summary>
    public string? Document { get; }

    /// <summary>What is wrong, and in which table.</summary>
    public string Description { get; }
}
