using System.Diagnostics;
using XPathSql.Translator.Binding;
using XPathSql.Translator.Logical;
using XPathSql.Translator.Paths;
using XPathSql.Translator.Physical;

namespace XPathSql.Translator.Backend;

/// <summary>Estimates numbers of nodes from the summary's counts, or guesses them if there is no summary.</summary>
internal sealed class Counts(CatalogSnapshot? catalog, DocumentSelection selection)
{
    private const double UnknownNodes = 10_000;

    private readonly Dictionary<(NodeType, Axis, NodeType), double> _fanouts = [];

    /// <summary>The documents that the statement reads.</summary>
    public double Documents { get; } =
        selection.IsOne ? 1 : Math.Clamp(catalog?.Documents ?? 1, 1, Math.Max(selection.Listed ?? long.MaxValue, 1));

    /// <summary>The nodes in those documents.</summary>
    public double Nodes => (catalog?.Nodes ?? (10 * UnknownNodes)) * Share;

    /// <summary>The share of the store that the statement reads.</summary>
    public double Share => Documents / Math.Max(catalog?.Documents ?? 1, 1);

    /// <summary>The nodes other than text in the subtree of one node of the type.</summary>
    public static double NodesBelow(NodeType type) =>
        type.Paths?.Members.Sum(path => (double)path.NodesBelow) / Math.Max(type.Count, 1) ?? 20;

    /// <summary>The nodes that a run of steps reaches from one node.</summary>
    public static double Fanout(NodeType from, PathRun run)
    {
        var pairs = 0.0;
        foreach (var (context, ends) in run.Ends)
        {
            var each = run.Axis.IsSibling() && context.Parent is { } parent ? context.Nodes / 2.0 / Math.Max(parent.Nodes, 1) : 1;
            pairs += each * ends.Sum(end => end.Nodes);
        }

        return pairs / Math.Max(from.Count, 1);
    }

    public double Of(NodeType type) =>
        type.Kinds == Kinds.Document ? Documents
        : type.Paths is null ? UnknownNodes
        : type.Count * Share;

    /// <summary>Estimates a step's pairs of a context and a node on its axis, and the nodes that it gives.</summary>
    public (double Pairs, double Nodes) Along(double contexts, UnaryPlan step, Axis axis)
    {
        var (pairs, all) = (
            contexts * Fanout(step.Input.Holds, axis, step.Holds),
            Of(step.Holds) / (step.IsInvariant ? 1 : Documents)
        );

        // Where pairs can share a node, they are taken to be drawn at random.
        return (
            pairs,
            step.Traits.IsDistinct && step is not Staircase ? pairs
            : all <= 0 ? 0
            : all * (1 - Math.Exp(-pairs / all))
        );
    }

    /// <summary>The nodes of the target type on the axis of one node.</summary>
    private double Fanout(NodeType from, Axis axis, NodeType target)
    {
        if (!_fanouts.TryGetValue((from, axis, target), out var fanout))
        {
            _fanouts[(from, axis, target)] = fanout =
                axis is Axis.Following or Axis.Preceding ? Of(target) / Documents / 2
                : from.Paths is { } contexts && target.Paths is { } wanted
                    ? Pairs(contexts, axis, wanted) / Math.Max(from.Count, 1)
                : axis.IsUpward() || axis == Axis.Attribute ? 1
                : from.Kinds == Kinds.Document || target.Kinds != Kinds.Element ? Of(target) / Of(from)
                : 3;
        }

        return fanout;
    }

    private static double Pairs(PathSet from, Axis axis, PathSet to) =>
        axis switch
        {
            Axis.Self => (from & to).Members.Sum(path => path.Nodes),
            Axis.Child or Axis.Attribute => Children(from, to),
            Axis.Parent => Children(to, from),
            Axis.Descendant => Within(from, to),
            Axis.Ancestor => Within(to, from),
            Axis.DescendantOrSelf => Pairs(from, Axis.Descendant, to) + Pairs(from, Axis.Self, to),
            Axis.AncestorOrSelf => Pairs(from, Axis.Ancestor, to) + Pairs(from, Axis.Self, to),
            Axis.FollowingSibling or Axis.PrecedingSibling => Siblings(from, to),
            _ => throw new UnreachableException(),
        };

    /// <summary>Counts the pairs of an ancestor and a descendant. Both sets are in preorder, so one pass is enough.</summary>
    private static double Within(PathSet upper, PathSet lower)
    {
        var (pairs, next, open) = (0.0, 0, new Stack<SummaryPath>());
        foreach (var path in lower.Members)
        {
            for (; next < upper.Count && upper[next].Rank < path.Rank; next++)
            {
                CloseBefore(upper[next]);
                open.Push(upper[next]);
            }

            CloseBefore(path);
            pairs += (double)path.Nodes * open.Count;
        }

        return pairs;

        void CloseBefore(SummaryPath path)
        {
            while (open.Count > 0 && !open.Peek().Holds(path))
                open.Pop();
        }
    }

    private static double Children(PathSet parents, PathSet children) =>
        children.Members.Sum(path => path.Parent is { } parent && parents.Contains(parent) ? path.Nodes : 0);

    private static double Siblings(PathSet from, PathSet to)
    {
        var wanted = to.Members.ToLookup(path => path.Parent, path => path.Nodes);
        return from.Members.Sum(path =>
            path.Parent is { } parent
                ? path.Nodes
                    * Math.Max((wanted[parent].Sum() / (double)Math.Max(parent.Nodes, 1)) - (to.Contains(path) ? 0.5 : 0), 0)
                    / 2
                : 0
        );
    }
}
