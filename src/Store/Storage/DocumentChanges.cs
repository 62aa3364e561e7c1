using XPathSql.Schemas.Editing;

namespace XPathSql.Storage;

/// <summary>The ids of the documents that a transaction has added and removed. An updated one is in both lists.</summary>
internal sealed record DocumentChanges(IReadOnlyList<long> Added, IReadOnlyList<long> Removed)
{
    /// <summary>For each added document that takes the place of a removed one, that one's id.</summary>
    public IReadOnlyDictionary<long, long> Replaced { get; init; } = new Dictionary<long, long>();

    /// <summary>For the parts of a split file, a number that they have in common.</summary>
    public IReadOnlyDictionary<long, long> Files { get; init; } = new Dictionary<long, long>();

    /// <summary>For the updated documents in which only values changed, the ids of the changed rows.</summary>
    public ILookup<long, long>? Revalued { get; init; }

    /// <summary>The updated documents in which some nodes have new ids.</summary>
    public IReadOnlyDictionary<long, NodeMoves> Moved { get; init; } = new Dictionary<long, NodeMoves>();

    /// <summary>Lists unchanged documents as updated, so that their table rows are compared with them.</summary>
    public static DocumentChanges Unchanged(IReadOnlyList<long> documents) => new(documents, documents);

    /// <summary>The part of a load that concerns some of the documents which it has added.</summary>
    public DocumentChanges Only(IReadOnlyList<long> added)
    {
        var replaced = added.Where(Replaced.ContainsKey).ToDictionary(id => id, id => Replaced[id]);
        return new(added, [.. replaced.Values]) { Replaced = replaced };
    }
}
