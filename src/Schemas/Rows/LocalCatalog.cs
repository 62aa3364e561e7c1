using System.Runtime.InteropServices;
using XPathSql.Shredder;
using XPathSql.Translator;
using XPathSql.Translator.Paths;

namespace XPathSql.Schemas.Rows;

internal readonly record struct CatalogName(NodeKind Kind, NodeName Name)
{
    public static CatalogName Of(StoredName name) => new(name.Kind, new(name.Uri, name.LocalName, name.Prefix));
}

internal readonly record struct CatalogPath(int Parent, int Name);

/// <summary>What a document holds on one path.</summary>
internal record struct PathTally(int Path, long Nodes, PathMarks Marks = PathMarks.None)
{
    public readonly PathTally Plus(PathTally other) => new(Path, Nodes + other.Nodes, Marks | other.Marks);
}

/// <summary>
/// Numbers names and paths in the order that a parser meets them, so that it never waits for the database.
/// Name 0 and path 0 are the document node's, as in every store.
/// </summary>
internal sealed class LocalCatalog
{
    /// <summary>The most names and paths that one document may bring, unless its load allows more.</summary>
    public const int UsualLimit = 500_000;

    public static readonly NodeName Unnamed = new("", "", "");

    private readonly Dictionary<CatalogName, int> names = [];
    private readonly Dictionary<CatalogPath, int> paths = [];
    private readonly List<CatalogName> newNames = [];
    private readonly List<CatalogPath> newPaths = [];
    private readonly List<PathTally> tallies = [default];
    private readonly List<int> tallied = [];
    private int allowed;
    private long room = long.MaxValue;

    public IEnumerable<CatalogName> Names => names.Keys;

    /// <summary>Sets the most new names and paths that the next document may bring.</summary>
    public void Allow(int most) => (allowed, room) = (most, most);

    /// <summary>The local number of a name. Text has none.</summary>
    public int Name(NodeKind kind, NodeName name) =>
        kind == NodeKind.Text ? (int)RowBatch.Null : Intern(names, newNames, new(kind, name));

    public int Path(int parent, int name)
    {
        var path = Intern(paths, newPaths, new(parent, name));
        if (path == tallies.Count)
            tallies.Add(default);
        return path;
    }

    public void Count(in TreeNode node, string? value, long textLength)
    {
        ref var tally = ref CollectionsMarshal.AsSpan(tallies)[node.Path];
        if (tally.Nodes++ == 0)
            tallied.Add(node.Path);
        if (node.Mixed)
            tally.Marks |= node.StartsWithNonSpace ? PathMarks.Mixed | PathMarks.Tight : PathMarks.Mixed;
        if (textLength > SummaryPath.LongestInOnePiece)
            tally.Marks |= PathMarks.Large;
        if (!tally.Marks.HasFlag(PathMarks.Spaced) && value.AsSpan().ContainsAny(" \t\r\n"))
            tally.Marks |= PathMarks.Spaced;
    }

    /// <summary>The counts since the last call.</summary>
    public PathTally[] TakeTallies()
    {
        var taken = new PathTally[tallied.Count];
        for (var index = 0; index < taken.Length; index++)
        {
            var path = tallied[index];
            taken[index] = tallies[path] with { Path = path };
            tallies[path] = default;
        }

        tallied.Clear();
        return taken;
    }

    /// <summary>The names and paths numbered since the last call, in the order of their numbers.</summary>
    public (CatalogName[] Names, CatalogPath[] Paths) TakeNew()
    {
        var taken = (newNames.ToArray(), newPaths.ToArray());
        newNames.Clear();
        newPaths.Clear();
        return taken;
    }

    private int Intern<T>(Dictionary<T, int> known, List<T> added, T key)
        where T : notnull
    {
        if (room <= 0 && !known.ContainsKey(key))
            throw new DocumentRefusedException(
                FormattableString.Invariant($"It has more than {allowed:N0} distinct names and paths, as when names hold data. ")
                    + $"Each takes about 400 bytes of memory: if you have that, raise the limit with "
                    + $"{Translator.ApiName.Of("LoadLimits.MaxNames")}."
            );

        ref var id = ref CollectionsMarshal.GetValueRefOrAddDefault(known, key, out var exists);
        if (!exists)
        {
            id = known.Count;
            added.Add(key);
            room--;
        }

        return id;
    }
}
