namespace XPathSql;

/// <summary>A node that an update would change.</summary>
/// <param name="Document">The name of its document.</param>
/// <param name="Location">An XPath that selects just this node.</param>
/// <param name="Value">The value that <see cref="XmlChange.Set"/> would give it; null for any other change.</param>
public sealed record UpdateTarget(string Document, string Location, string? Value);
