namespace XPathSql.Tables;

/// <summary>
/// The ids of the documents that a transaction has added and removed. One that it has updated is in both lists.
/// </summary>
internal sealed record DocumentChanges(IReadOnlyList<long> Added, IReadOnlyList<long> Removed)
{
    /// <summary>For the updated documents that have kept their nodes, the ids of the rows that have new values.</summary>
    public ILookup<long, long>? Revalued { get; init; }
}
