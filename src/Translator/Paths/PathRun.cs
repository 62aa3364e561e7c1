using XPathSql.Translator.Binding;

namespace XPathSql.Translator.Paths;

/// <summary>
/// A run of steps without predicates, matched on the summary. All go down, except that the first may go to siblings. Whether the
/// run reaches a node depends only on the two paths, and on the node lying in the right range of the document.
/// </summary>
/// <param name="Length">The steps in the run.</param>
/// <param name="Axis">Its sibling axis if it has one. Otherwise child for a fixed number of levels, or else descendant.</param>
/// <param name="Ends">For each context path, the paths on which the run ends.</param>
/// <param name="Target">The type of all those ends.</param>
internal sealed record PathRun(int Length, Axis Axis, IReadOnlyDictionary<SummaryPath, SummaryPath[]> Ends, NodeType Target)
{
    private const int MostContexts = 1_000;
    private const int MostPairs = 60_000;

    /// <summary>Some step can span any number of levels.</summary>
    public bool Descends { get; init; }

    /// <summary>Contexts on different paths can reach one node.</summary>
    public bool SharesEnds => Arms > Target.Paths?.Count;

    /// <summary>The number of pairs of a context path and an end path.</summary>
    public int Arms => Ends.Values.Sum(ends => ends.Length);

    public bool IncludesSelf => Axis.IsDownward() && Ends.Any(pair => pair.Value.Contains(pair.Key));

    /// <summary>The longest run at the start of some steps; null where there is none, or no summary.</summary>
    public static PathRun? Match(NodeType from, IReadOnlyList<(Axis Axis, NodeType Target)> steps)
    {
        var first = steps[0].Axis;
        if (
            !(
                first.IsSibling()
                    ? !from.Kinds.Meets(Kinds.Text)
                    : first.IsDownward() && first != Axis.Self && from.Kinds.Within(Kinds.Container)
            ) || PathMatcher.Leading(from, first, steps[0].Target).Paths is not { Count: <= MostContexts } contexts
        )
            return null;

        var summary = contexts.Summary;
        var reached = Array.ConvertAll(contexts.Members, path => summary.Set([path]));
        var (length, descends) = (0, false);
        foreach (var (axis, target) in steps)
        {
            if ((length > 0 && !axis.IsDownward()) || target.Paths is not { } kept || target.Kinds.Meets(Kinds.Text))
                break;
            var moved = Array.ConvertAll(reached, ends => summary.Along(ends, axis) & kept);
            if (moved.Sum(ends => ends.Count) > MostPairs)
                break;
            (reached, length) = (moved, length + 1);
            descends |= axis.IsDownward() && !axis.IsInjective();
        }

        if (length == 0)
            return null;
        var map = contexts
            .Zip(reached)
            .Where(pair => pair.Second.Count > 0)
            .ToDictionary(pair => pair.First, pair => pair.Second.Members);
        var last = steps[length - 1].Target;
        var all = reached is [var only] ? only : summary.Set(map.Values.SelectMany(ends => ends));
        return new(
            length,
            first.IsSibling() ? first
                : descends ? Axis.Descendant
                : Axis.Child,
            map,
            all.Count == last.Paths?.Count ? last : new(last.Test, all)
        )
        {
            Descends = descends,
        };
    }

    /// <summary>One step to children or attributes other than text; null where there is no summary.</summary>
    public static PathRun? ToChildren(NodeType parent, NodeType target) =>
        parent.Paths is { } parents && target.Paths is { } wanted
            ? new(
                1,
                Axis.Child,
                wanted
                    .Where(path => path.Parent is not null && parents.Contains(path.Parent))
                    .GroupBy(path => path.Parent ?? path)
                    .ToDictionary(group => group.Key, group => group.ToArray()),
                target
            )
            : null;

    /// <summary>Whether one probe can find the ends, given how many pairs of paths it may spell out.</summary>
    public bool Fits(NodeType from, int mostArms) => Arms <= mostArms || TakesWholeSubtrees(from);

    /// <summary>Whether the run reaches every node of the target type below a context, whatever the context's path.</summary>
    public bool TakesWholeSubtrees(NodeType from)
    {
        if (!Axis.IsDownward() || from.Paths is not { } contexts)
            return false;
        var (ranks, self) = (Array.ConvertAll(Target.Paths?.Members ?? [], path => path.Rank), IncludesSelf);
        int CountUpTo(int rank) => Array.BinarySearch(ranks, rank) is var at && at >= 0 ? at + 1 : ~at;
        return contexts.Members.All(path =>
            CountUpTo(path.Last) - CountUpTo(self ? path.Rank - 1 : path.Rank) == (Ends.GetValueOrDefault(path)?.Length ?? 0)
        );
    }

    /// <summary>The ends of several downward runs from one context.</summary>
    public static PathRun Union(IReadOnlyList<PathRun> runs) =>
        new(
            runs.Sum(run => run.Length),
            Axis.Descendant,
            runs.SelectMany(run => run.Ends)
                .GroupBy(pair => pair.Key, pair => pair.Value)
                .ToDictionary(group => group.Key, group => group.SelectMany(ends => ends).Distinct().ToArray()),
            NodeType.Union(runs.Select(run => run.Target))
        )
        {
            Descends = true,
        };
}
