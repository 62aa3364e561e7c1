using XPathSql.Translator.Binding;
using XPathSql.Translator.Logical;

namespace XPathSql.Translator.Optimizer.Joins;

/// <summary>A node follows some node of a set if it starts after the set's earliest end, which is found once.</summary>
internal sealed class CompareWithFrontier : Strategy
{
    public override Expr? Test(Expr test, JoinSearch search) =>
        search.BranchOf(test) is { Axis: Axis.Following or Axis.Preceding } branch
            ? Frontier.Compare(branch.Context, branch.Axis == Axis.Following, 1, search.Find(branch.Far))
            : null;

    /// <summary>This works for contexts of any kind, including those for which a twig cannot be reversed.</summary>
    public override NodePlan? Select(NodePlan input, Expr test, JoinSearch search) =>
        input is Navigate { IsInvariant: true, Axis: Axis.Following or Axis.Preceding, Target.Kinds: Kinds.Element } step
        && !test.Needs.HasFlag(Needs.Outer)
        && search.Find(new Twig(step.Target, [test])) is var found
        && JoinSearch.StartsFromValue(found)
            ? Selection.Of(found, Frontier.Compare(new ContextItem(step.Target), step.Axis == Axis.Preceding, 1, step.Input))
            : null;
}
