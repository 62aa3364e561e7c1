using XPathSql.Translator.Binding;

namespace XPathSql.Translator.Paths;

/// <summary>All the nodes that one sequence of names leads to.</summary>
internal sealed class SummaryPath(int id, SummaryPath? parent, StoredName? name, long nodes)
{
    /// <summary>The stored id. Text has no stored path: each element path is given one here, with no id and no name.</summary>
    public int Id => id;

    public SummaryPath? Parent => parent;

    public StoredName? Name => name;

    public NodeKind Kind => name?.Kind ?? NodeKind.Text;

    public long Nodes => nodes;

    public bool Mixed { get; init; }

    public bool Spaced { get; init; }

    public List<SummaryPath> Children { get; } = [];

    /// <summary>The place in <see cref="PathSummary.Paths"/>. The paths below this one follow it, up to <see cref="Last"/>.</summary>
    public int Rank { get; set; }

    public int Last { get; set; }

    /// <summary>The nodes on this path and on those below it, text aside.</summary>
    public long NodesBelow { get; set; }

    public IEnumerable<SummaryPath> Ancestors
    {
        get
        {
            for (var path = Parent; path is not null; path = path.Parent)
                yield return path;
        }
    }

    public bool Passes(NodeTest test) => name?.Passes(test) ?? (test.Kinds.Meets(Kinds.Text) && !test.IsNamed);

    public string NamePart(Property part) =>
        part switch { Property.Name => name?.Qualified, Property.LocalName => name?.LocalName, _ => name?.Uri } ?? "";

    public bool Holds(SummaryPath other) => Rank <= other.Rank && other.Rank <= Last;
}

/// <summary>The tree of the paths that hold nodes.</summary>
internal sealed class PathSummary
{
    public PathSummary(IEnumerable<StoredPath> stored, IReadOnlyDictionary<int, StoredName> names)
    {
        var byId = new Dictionary<int, SummaryPath>();
        foreach (var row in stored.Where(row => row.Nodes > 0).OrderBy(row => row.Id))
        {
            var parent = row.Id == 0 ? null : byId[row.Parent];
            var path = byId[row.Id] = new(row.Id, parent, names[row.Name], row.Nodes) { Mixed = row.Mixed, Spaced = row.Spaced };
            parent?.Children.Add(path);
            if (path.Kind == NodeKind.Element)
                path.Children.Add(new(-1, path, null, row.Nodes) { Spaced = true });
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
    }

    /// <summary>In preorder, the document's path first.</summary>
    public List<SummaryPath> Paths { get; } = [];

    /// <summary>The paths on an axis from any of <paramref name="from"/>, which is in preorder. Some may come twice.</summary>
    public IEnumerable<SummaryPath> Along(IReadOnlyList<SummaryPath> from, Axis axis)
    {
        var origins = from.Where(path => axis.Origins().Meets(path.Kind.AsSet())).ToList();
        var others = axis switch
        {
            _ when origins.Count == 0 => [],
            Axis.Child or Axis.Attribute => origins.SelectMany(path => path.Children),
            Axis.Parent => Parents(origins),
            Axis.Ancestor or Axis.AncestorOrSelf => Above(origins),
            Axis.Descendant or Axis.DescendantOrSelf => Below(origins),
            Axis.FollowingSibling or Axis.PrecedingSibling => Parents(origins).SelectMany(path => path.Children),
            _ => Paths,
        };
        others = others.Where(path => axis.Destinations().Meets(path.Kind.AsSet()));
        return axis.IncludesSelf() ? from.Concat(others) : others;
    }

    /// <summary>Those of <paramref name="from"/> whose axis can hold one of <paramref name="to"/>.</summary>
    public IEnumerable<SummaryPath> Leading(IReadOnlyList<SummaryPath> from, Axis axis, IReadOnlyList<SummaryPath> to)
    {
        var ends = to.Where(path => axis.Destinations().Meets(path.Kind.AsSet())).ToList();
        HashSet<SummaryPath> origins =
        [
            .. axis switch
            {
                _ when ends.Count == 0 => [],
                Axis.Child or Axis.Attribute => Parents(ends),
                Axis.Parent => ends.SelectMany(path => path.Children),
                Axis.Ancestor or Axis.AncestorOrSelf => Below(ends),
                Axis.Descendant or Axis.DescendantOrSelf => Above(ends),
                Axis.FollowingSibling or Axis.PrecedingSibling => Parents(ends).SelectMany(path => path.Children),
                _ => from,
            },
        ];
        if (axis.IncludesSelf())
            origins.UnionWith(to);
        return from.Where(origins.Contains);
    }

    /// <summary>Every path strictly below one of <paramref name="paths"/>, which is in preorder.</summary>
    public IEnumerable<SummaryPath> Below(IEnumerable<SummaryPath> paths)
    {
        var covered = -1;
        foreach (var path in paths)
        {
            for (var rank = Math.Max(path.Rank, covered) + 1; rank <= path.Last; rank++)
                yield return Paths[rank];
            covered = Math.Max(covered, path.Last);
        }
    }

    private static IEnumerable<SummaryPath> Parents(IEnumerable<SummaryPath> paths) =>
        paths.Select(path => path.Parent).OfType<SummaryPath>().Distinct();

    private static IEnumerable<SummaryPath> Above(IEnumerable<SummaryPath> paths)
    {
        HashSet<SummaryPath> seen = [];
        return paths.SelectMany(path => path.Ancestors.TakeWhile(seen.Add));
    }
}
