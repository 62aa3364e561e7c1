namespace XPathSql.Schemas;

/// <summary>A condition that holds in every undamaged store.</summary>
/// <param name="Problem">What is wrong when it does not hold.</param>
/// <param name="Violations">A <see cref="SqlTemplate"/> that selects one number, which is 0 when it holds.</param>
internal sealed record Invariant(string Problem, string Violations);
