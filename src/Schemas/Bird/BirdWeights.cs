using System.Diagnostics;
using System.Numerics;
using System.Runtime.InteropServices;
using XPathSql.Schemas.Rows;
using XPathSql.Shredder;
using XPathSql.Translator;

namespace XPathSql.Schemas.Bird;

/// <summary>The child-balanced weights of one document's paths. All the children of a path weigh the same.</summary>
internal sealed class BirdWeights(LocalCatalog catalog) : IOutline
{
    /// <summary>Each level at least doubles the weight.</summary>
    private const int MostLevels = 62;

    private readonly Dictionary<int, Entry> paths = new() { [0] = new(0, null) };
    private readonly List<(Entry? Path, long Children)> open = [];

    /// <summary>Each after its parent.</summary>
    public List<Entry> Paths { get; } = [];

    public Entry this[int path] => paths[path];

    public void Enter(NodeKind kind, NodeName name)
    {
        if (open.Count == 0)
        {
            Paths.Add(paths[0]);
            open.Add((paths[0], 0));
        }
        if (open.Count > MostLevels)
            throw Overflow($"over {MostLevels + 1}");
        ref var parent = ref CollectionsMarshal.AsSpan(open)[^1];
        var above = parent.Path ?? throw new UnreachableException();
        above.MostChildren = Math.Max(above.MostChildren, ++parent.Children);
        open.Add((kind == NodeKind.Text ? null : Child(above, catalog.Name(kind, name)), 0));
    }

    public void Leave() => open.RemoveAt(open.Count - 1);

    /// <summary>Works up from the leaves, once the whole document has been seen.</summary>
    public void Balance()
    {
        var childWeights = Paths.ToDictionary(path => path, _ => BigInteger.One);
        BigInteger Preweight(Entry path) => childWeights[path] * (path.MostChildren + 1);
        foreach (var path in Enumerable.Reverse(Paths))
        {
            if (path.Parent is { } parent)
                childWeights[parent] = BigInteger.Max(childWeights[parent], Preweight(path));
        }
        var whole = Preweight(paths[0]);
        if (whole > long.MaxValue)
            throw Overflow($"{whole.GetBitLength()}");
        foreach (var path in Paths)
            (path.Weight, path.ChildWeight) = (
                (long)(path.Parent is { } parent ? childWeights[parent] : whole),
                (long)childWeights[path]
            );
    }

    private static Exception Overflow(string bits) =>
        new DocumentRefusedException(
            $"It is too deep and wide for the bird schema: its weights need {bits} bits, and a signed 64-bit id has 63. "
                + "Use the dewey or summary schema."
        ).AsFixedLimit();

    private Entry Child(Entry parent, int name)
    {
        var id = catalog.Path(parent.Id, name);
        if (!paths.TryGetValue(id, out var path))
            Paths.Add(paths[id] = path = new(id, parent));
        return path;
    }

    internal sealed class Entry(int id, Entry? parent)
    {
        public int Id => id;

        public Entry? Parent => parent;

        public long MostChildren { get; set; }

        public long Weight { get; set; }

        public long ChildWeight { get; set; }
    }
}
