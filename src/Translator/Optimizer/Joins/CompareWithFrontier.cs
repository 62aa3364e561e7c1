using XPathSql.Translator.Binding;
using XPathSql.Translator.Logical;

namespace XPathSql.Translator.Optimizer.Joins;

/// <summary>A node follows one of a set when it starts after the first of them ends, and that place is found once.</summary>
internal sealed class CompareWithFrontier : Strategy
{
    public override string Name => "compare-with-frontier";

    public override Expr? Test(Expr test, JoinSearch search) =>
        search.BranchOf(test) is { Axis: Axis.Following or Axis.Preceding } branch
            ? Lies(branch.Context, branch.Axis == Axis.Following, search.Find(branch.Far))
            : null;

    /// <summary>This serves for contexts of any kind, from which a twig could not be turned round.</summary>
    public override NodePlan? Select(NodePlan input, Expr test, JoinSearch search) =>
        input is Navigate { IsInvariant: true, Axis: Axis.Following or Axis.Preceding, Target.Kinds: Kinds.Element } step
        && !test.Needs.HasFlag(Needs.Outer)
        && search.Find(new Twig(step.Target, [test])) is var found
        && JoinSearch.StartsFromValue(found)
            ? Selection.Of(found, Lies(new(step.Target), step.Axis == Axis.Preceding, step.Input))
            : null;

    private static Comparison Lies(ContextItem node, bool before, NodePlan others) =>
        new(
            before ? Operator.Less : Operator.Greater,
            node.Read(before ? Property.End : Property.Start),
            new Frontier(LastStart: before, 1, others)
        );
}
