using XPathSql.Translator.Binding;
using XPathSql.Translator.Paths;

namespace XPathSql.Translator.Logical;

/// <summary>One step of a chain, with the tests on its nodes.</summary>
internal sealed record Hop(Axis Axis, NodeType Target, IReadOnlyList<Expr> Tests)
{
    public Hop(Axis axis, NodeType target)
        : this(axis, target, []) { }

    /// <summary>The step without its tests.</summary>
    public NodePlan Step(NodePlan input) =>
        Axis == Axis.Self && Target == input.Holds ? input : new Navigate(input, Axis, Target);

    public NodePlan From(NodePlan input) => Selection.Of(Step(input), Tests);
}

/// <summary>The steps and selections at the top of a plan, seen as a location path.</summary>
/// <param name="Start">The first operator below them that is neither a step nor a selection.</param>
/// <param name="Hops">The steps in order. Tests on the start itself become a hop on the self axis.</param>
internal sealed record Chain(NodePlan Start, IReadOnlyList<Hop> Hops)
{
    public static Chain Of(NodePlan plan)
    {
        List<Hop> hops = [];
        IReadOnlyList<Expr> tests = [];
        for (; plan is Navigate or Selection; plan = ((UnaryPlan)plan).Input)
        {
            if (plan is Selection selection)
                tests = tests.Count == 0 ? selection.Tests : [.. selection.Tests, .. tests];
            if (plan is Navigate step)
            {
                hops.Add(new(step.Axis, step.Target, tests));
                tests = [];
            }
        }

        if (tests.Count > 0)
            hops.Add(new(Axis.Self, plan.Holds, tests));
        hops.Reverse();
        return new(plan, hops);
    }

    /// <summary>The chain of an expression that starts at the context node and leaves it; otherwise null.</summary>
    public static Chain? FromContext(Expr expression) =>
        expression is NodePlan plan && Of(plan) is { Start: ContextItem, Hops.Count: > 0 } chain ? chain : null;

    public static NodePlan Follow(NodePlan start, IEnumerable<Hop> hops) =>
        hops.Aggregate(start, (input, hop) => hop.From(input));

    /// <summary>Whether both chains have the very same start, steps and tests, in the same order.</summary>
    public bool IsSameAs(Chain other) =>
        ReferenceEquals(Start, other.Start)
        && Hops.Select(hop => (hop.Axis, hop.Target, hop.Tests.Count))
            .SequenceEqual(other.Hops.Select(hop => (hop.Axis, hop.Target, hop.Tests.Count)))
        && Hops.SelectMany(hop => hop.Tests)
            .SequenceEqual(other.Hops.SelectMany(hop => hop.Tests), ReferenceEqualityComparer.Instance);

    /// <summary>The type of the nodes from which a hop starts.</summary>
    public NodeType Before(int hop) => hop == 0 ? Start.Holds : Hops[hop - 1].Target;

    /// <summary>The plan for the hops from this index on, starting at a context node.</summary>
    public NodePlan From(int hop) => Follow(new ContextItem(Before(hop)), Hops.Skip(hop));
}
