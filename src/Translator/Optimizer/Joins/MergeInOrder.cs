using XPathSql.Translator.Binding;
using XPathSql.Translator.Logical;
using XPathSql.Translator.Physical;

namespace XPathSql.Translator.Optimizer.Joins;

/// <summary>Tests all the nodes for an ancestor or a descendant in one pass over both sides, in document order.</summary>
internal sealed class MergeInOrder : Strategy
{
    public override string Name => "merge-join";

    public override NodePlan? Select(NodePlan input, Expr test, JoinSearch search) =>
        input.IsInvariant
        && search.Planning.MayJoinSets
        && search.BranchOf(test is Not not ? not.Operand : test)
            is { Axis: Axis.Ancestor or Axis.AncestorOrSelf or Axis.Descendant or Axis.DescendantOrSelf } branch
            ? new MergeJoin(input, branch.Axis, search.Find(branch.Far), IsAnti: test is Not, search.Estimator.Of(test).Rows)
            : null;
}
