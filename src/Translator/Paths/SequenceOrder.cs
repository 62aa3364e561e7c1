namespace XPathSql.Translator.Paths;

/// <summary>A row of the table that sql/sqlite/sequences.sql describes.</summary>
/// <param name="Path">The path's id.</param>
/// <param name="Rank">The rank of its symbol. The most common symbol comes first.</param>
/// <param name="ValueRank">The rank of all its values. They share one, so that a plan need not know a variable's value.</param>
/// <param name="ValueChance">The share of documents that have a typical one of its values; 0 if none was seen.</param>
/// <param name="Repeats">Whether it can occur twice under a parent. It is per path, so that twigs and documents agree.</param>
internal readonly record struct PathPriority(int Path, long Rank, long ValueRank, int ValueChance, bool Repeats)
{
    public const int Certain = 1_000_000;
}

/// <summary>The order of the symbols in every sequence of one index.</summary>
internal sealed class SequenceOrder(IEnumerable<PathPriority> priorities)
{
    private const long Last = 1L << 32;

    private readonly Dictionary<int, PathPriority> _known = priorities.ToDictionary(each => each.Path);

    /// <summary>
    /// A path that the index did not see when it was built comes last, and after its parent, whose id is lower.
    /// </summary>
    public PathPriority this[int path] =>
        _known.TryGetValue(path, out var known) ? known : new(path, Last + (2L * path), Last + (2L * path) + 1, 0, Repeats: true);
}
