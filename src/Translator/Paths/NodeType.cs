using XPathSql.Translator.Binding;

namespace XPathSql.Translator.Paths;

/// <summary>
/// What the translator knows of some nodes: a test that they all pass and, if there is a summary, their paths. Namespace nodes
/// lie on no path, so a type that includes them has no paths.
/// </summary>
internal sealed class NodeType
{
    public static readonly NodeType Empty = new(new(Kinds.None));

    private long? _count;
    private bool? _mayNest;

    public NodeType(NodeTest test, PathSet? paths = null)
    {
        var kinds = test.Kinds;
        foreach (var kind in paths is null ? [] : kinds.Members())
            kinds &= paths?.Overlaps(paths.Summary.Of(kind.AsSet())) == true ? Kinds.All : ~kind.AsSet();
        (Test, Paths) = (kinds == test.Kinds ? test : test with { Kinds = kinds }, paths);
    }

    public NodeTest Test { get; }

    public PathSet? Paths { get; }

    public Kinds Kinds => Test.Kinds;

    public bool IsEmpty => Kinds == Kinds.None;

    /// <summary>Roughly how many nodes in the store have this type, where there are paths.</summary>
    public long Count => _count ??= Paths?.Members.Sum(path => path.Nodes) ?? 0;

    /// <summary>Whether one of these nodes can lie inside another.</summary>
    public bool MayNest =>
        _mayNest ??= Paths is null ? Kinds.Meets(Kinds.Container) && Kinds != Kinds.Document : Nest(Paths.Members);

    /// <summary>An element has at most one such node.</summary>
    public bool IsOneAttribute => Test is { Kinds: Kinds.Attribute, Uri: not null, LocalName: not null };

    public static NodeType Union(IEnumerable<NodeType> types) =>
        types.Aggregate(
            Empty,
            (left, right) =>
                right.IsEmpty ? left
                : left.IsEmpty ? right
                : new(new(left.Kinds | right.Kinds), left.Paths is null || right.Paths is null ? null : left.Paths | right.Paths)
        );

    public NodeType Only(Kinds kinds) =>
        Kinds.Within(kinds)
            ? this
            : new(Test with { Kinds = Kinds & kinds }, Paths is null ? null : Paths & Paths.Summary.Of(kinds));

    /// <summary>
    /// Narrows the type to <paramref name="wanted"/>, as far as SQL can test that. SQL cannot tell text paths apart.
    /// </summary>
    public NodeType NarrowedTo(NodeType wanted)
    {
        if (Paths is null || wanted.Paths is null)
            return Only(wanted.Kinds);
        var (kept, text) = (Paths & wanted.Paths, Paths & Paths.Summary.Of(Kinds.Text));
        return kept == Paths ? this : new(Test, kept.Overlaps(text) ? kept | text : kept);
    }

    private static bool Nest(SummaryPath[] paths)
    {
        for (var index = 1; index < paths.Length; index++)
        {
            if (paths[index - 1].Holds(paths[index]))
                return true;
        }

        return false;
    }
}
