using System.Collections.Concurrent;
using XPathSql.Translator.Binding;

namespace XPathSql.Translator.Paths;

/// <summary>The tree of the paths that hold nodes.</summary>
internal sealed class PathSummary
{
    private readonly ConcurrentDictionary<Kinds, PathSet> _byKinds = [];
    private readonly ILookup<string?, SummaryPath> _byLocalName;

    public PathSummary(IEnumerable<StoredPath> stored, IReadOnlyDictionary<int, StoredName> names)
    {
        var byId = new Dictionary<int, SummaryPath>();
        foreach (var row in stored.Where(row => row.Nodes > 0).OrderBy(row => row.Id))
        {
            var parent = row.Id == 0 ? null : byId[row.Parent];
            var path = byId[row.Id] = new(row.Id, parent, names[row.Name], row.Nodes) { Marks = row.Marks };
            parent?.Children.Add(path);
            if (path.Kind == NodeKind.Element)
                path.Children.Add(new(-1, path, null, row.Nodes) { Marks = PathMarks.Spaced });
        }

        var pending = new Stack<SummaryPath>();
        pending.Push(byId.GetValueOrDefault(0) ?? new(0, null, new(0, NodeKind.Document, "", "", ""), 0));
        while (pending.TryPop(out var path))
        {
            path.Rank = path.Last = Paths.Count;
            Paths.Add(path);
            path.Children.ForEach(pending.Push);
        }

        for (var rank = Paths.Count - 1; rank >= 0; rank--)
        {
            var path = Paths[rank];
            path.NodesBelow += path.Kind == NodeKind.Text ? 0 : path.Nodes;
            if (path.Parent is { } parent)
                (parent.Last, parent.NodesBelow) = (Math.Max(parent.Last, path.Last), parent.NodesBelow + path.NodesBelow);
        }

        _byLocalName = Paths.ToLookup(path => path.Name?.LocalName);
        None = Set([]);
    }

    /// <summary>In preorder, the document's path first.</summary>
    public List<SummaryPath> Paths { get; } = [];

    public PathSet None { get; }

    public PathSet Set(IEnumerable<SummaryPath> paths)
    {
        PathSet.Builder set = new(this);
        foreach (var path in paths)
            set.Add(path);
        return set.ToSet();
    }

    public PathSet Of(Kinds kinds) =>
        _byKinds.TryGetValue(kinds, out var known)
            ? known
            : _byKinds[kinds] = Set(Paths.Where(path => kinds.Meets(path.Kind.AsSet())));

    public PathSet Passing(NodeTest test) =>
        !test.IsNamed
            ? Of(test.Kinds)
            : Set((test.LocalName is null ? Of(test.Kinds) : _byLocalName[test.LocalName]).Where(path => path.Passes(test)));

    /// <summary>The paths on an axis from any of <paramref name="from"/>.</summary>
    public PathSet Along(PathSet from, Axis axis)
    {
        var origins = from & Of(axis.Origins());
        var others =
            Of(axis.Destinations())
            & axis switch
            {
                _ when origins.Count == 0 => None,
                Axis.Child or Axis.Attribute => Children(origins),
                Axis.Parent => Parents(origins),
                Axis.Ancestor or Axis.AncestorOrSelf => Above(origins),
                Axis.Descendant or Axis.DescendantOrSelf => Below(origins),
                Axis.FollowingSibling or Axis.PrecedingSibling => Children(Parents(origins)),
                _ => Of(Kinds.All),
            };
        return axis.IncludesSelf() ? from | others : others;
    }

    /// <summary>The paths of <paramref name="from"/> that can have a path of <paramref name="to"/> on the axis.</summary>
    public PathSet Leading(PathSet from, Axis axis, PathSet to)
    {
        var ends = to & Of(axis.Destinations());
        var origins = axis switch
        {
            _ when ends.Count == 0 => None,
            Axis.Child or Axis.Attribute => Parents(ends),
            Axis.Parent => Children(ends),
            Axis.Ancestor or Axis.AncestorOrSelf => Below(ends),
            Axis.Descendant or Axis.DescendantOrSelf => Above(ends),
            Axis.FollowingSibling or Axis.PrecedingSibling => Children(Parents(ends)),
            _ => from,
        };
        return from & (axis.IncludesSelf() ? origins | to : origins);
    }

    private PathSet Children(PathSet paths)
    {
        PathSet.Builder set = new(this);
        foreach (var path in paths.Members)
        {
            foreach (var child in path.Children)
                set.Add(child);
        }

        return set.ToSet();
    }

    private PathSet Below(PathSet paths)
    {
        PathSet.Builder set = new(this);
        var covered = -1;
        foreach (var path in paths.Members)
        {
            set.AddRanks(Math.Max(path.Rank, covered) + 1, path.Last);
            covered = Math.Max(covered, path.Last);
        }

        return set.ToSet();
    }

    private PathSet Parents(PathSet paths) => Above(paths, levels: 1);

    private PathSet Above(PathSet paths, int levels = int.MaxValue)
    {
        PathSet.Builder set = new(this);
        foreach (var path in paths.Members)
        {
            var (above, left) = (path.Parent, levels);
            while (above is not null && left-- > 0 && set.Add(above))
                above = above.Parent;
        }

        return set.ToSet();
    }
}
