using XPathSql.Translator.Statements;

namespace XPathSql.Translator.Binding;

/// <summary>The context node, in a tree or in a plan.</summary>
internal interface IContext;

internal sealed record ContextNode() : Expr(XPathType.NodeSet, Needs.Node), IContext;

internal sealed record CurrentNode() : Expr(XPathType.NodeSet, Needs.Current);

internal sealed record RootNode() : Expr(XPathType.NodeSet, Needs.Document);

internal sealed record LocationPath(Expr Start, IReadOnlyList<Step> Steps)
    : Expr(
        XPathType.NodeSet,
        Steps.Aggregate(Start.Needs, (needs, step) => Filter.NeedsOf(needs, step.Predicates)),
        Steps.Aggregate(Start.Depth, (depth, step) => Filter.DepthOf(depth, step.Predicates))
    )
{
    /// <summary>The nodes that <paramref name="steps"/> reach from <paramref name="start"/>, as one flat path.</summary>
    public static Expr From(Expr start, params IReadOnlyList<Step> steps) =>
        steps.Count == 0 ? start
        : start is LocationPath path ? new LocationPath(path.Start, [.. path.Steps, .. steps])
        : new LocationPath(start, steps);
}

/// <summary>Predicates whose positions count through the whole set, in document order.</summary>
internal sealed record Filter(Expr Set, IReadOnlyList<Expr> Predicates)
    : Expr(XPathType.NodeSet, NeedsOf(Set.Needs, Predicates), DepthOf(Set.Depth, Predicates))
{
    /// <summary>The members of <paramref name="set"/> that pass a test which uses no position.</summary>
    public static Expr Where(Expr set, Expr test) =>
        set is LocationPath { Steps: [.., var last] } path
            ? new LocationPath(path.Start, [.. path.Steps.SkipLast(1), last with { Predicates = [.. last.Predicates, test] }])
            : new LocationPath(set, [new Step(Axis.Self, NodeTest.Any, [test])]);

    /// <summary>Predicates have their own contexts, so only their need for the row or for a name reaches outside.</summary>
    public static Needs NeedsOf(Needs needs, IReadOnlyList<Expr> predicates) =>
        predicates.Aggregate(needs, (all, predicate) => all | (predicate.Needs & Needs.Outside));

    /// <summary>Each positional predicate is a further stage of the statement; the others share one.</summary>
    public static int DepthOf(int depth, IReadOnlyList<Expr> predicates) =>
        predicates.Aggregate(depth, (deepest, predicate) => Math.Max(deepest, predicate.Depth))
        + Math.Max(1, predicates.Count(predicate => predicate.IsPositional));
}

internal sealed record Union(IReadOnlyList<Expr> Sets) : Expr(XPathType.NodeSet, Sets);

/// <summary><c>id()</c> of a string, or of each node's string-value.</summary>
internal sealed record IdLookup(Expr Argument) : Expr(XPathType.NodeSet, Argument.Needs | Needs.Document, Argument.Depth + 1);

/// <summary>True when the context node is in a set that has one value throughout the document.</summary>
internal sealed record Member(Expr Set) : Expr(XPathType.Boolean, new ContextNode(), Set);
