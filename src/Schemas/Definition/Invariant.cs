namespace XPathSql.Schemas;

/// <summary>Something that holds in every sound store.</summary>
/// <param name="Problem">What is wrong when it does not hold.</param>
/// <param name="Violations">A <see cref="SqlTemplate"/> that selects <c>doc</c> and <c>node</c> for each violation.</param>
internal sealed record Invariant(string Problem, string Violations);
