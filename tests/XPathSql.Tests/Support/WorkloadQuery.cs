namespace XPathSql.Tests.Support;

/// <summary>
/// An XMark query. <paramref name="Expect"/> holds the number that <paramref name="Measure"/> gives, by factor.
/// </summary>
internal sealed record WorkloadQuery(
    string Id,
    string Xpath,
    string Measure,
    Dictionary<string, double> Expect,
    bool QuadraticInPeers
);
