using XPathSql.Translator.Binding;

namespace XPathSql.Translator.Paths;

/// <summary>
/// What is known of some nodes at translation: a test that they all pass and, given a summary, the paths that they lie
/// on, in preorder. Namespace nodes lie on no path, so a type that admits them has none.
/// </summary>
internal sealed class NodeType
{
    public static readonly NodeType Empty = new(new(Kinds.None), []);

    public NodeType(NodeTest test, IEnumerable<SummaryPath>? paths = null)
    {
        Paths = paths?.Distinct().OrderBy(path => path.Rank).ToArray();
        Test = Paths is null ? test : test with { Kinds = Paths.Aggregate(Kinds.None, (kinds, path) => kinds | path.Kind.AsSet()) };
    }

    public NodeTest Test { get; }

    public IReadOnlyList<SummaryPath>? Paths { get; }

    public Kinds Kinds => Test.Kinds;

    public bool IsEmpty => Kinds == Kinds.None;

    /// <summary>Roughly how many nodes in the store have this type, where there are paths.</summary>
    public long Count => Paths?.Sum(path => path.Nodes) ?? 0;

    /// <summary>Whether one of these nodes can lie inside another.</summary>
    public bool MayNest => Kinds.Meets(Kinds.Container) && Kinds != Kinds.Document
        && (Paths is null || Paths.Zip(Paths.Skip(1)).Any(pair => pair.First.Holds(pair.Second)));

    public static NodeType Union(IReadOnlyList<NodeType> types)
    {
        var kinds = types.Aggregate(Kinds.None, (all, type) => all | type.Kinds);
        return new(new(kinds), types.Any(type => type.Paths is null) ? null : types.SelectMany(type => type.Paths ?? []));
    }

    public NodeType Only(Kinds kinds) => Kinds.Within(kinds)
        ? this
        : new(Test with { Kinds = Kinds & kinds }, Paths?.Where(path => kinds.Meets(path.Kind.AsSet())));

    /// <summary>
    /// The part of this type that is also <paramref name="wanted"/>, as nearly as SQL can test: it cannot tell one text
    /// path from another.
    /// </summary>
    public NodeType Towards(NodeType wanted)
    {
        if (Paths is null || wanted.Paths is null)
            return Only(wanted.Kinds);
        HashSet<SummaryPath> keep = [.. wanted.Paths];
        var text = Paths.Any(path => path.Kind == NodeKind.Text && keep.Contains(path));
        return new(Test, Paths.Where(path => path.Kind == NodeKind.Text ? text : keep.Contains(path)));
    }
}
