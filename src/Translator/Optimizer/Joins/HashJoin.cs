using XPathSql.Translator.Binding;
using XPathSql.Translator.Logical;
using XPathSql.Translator.Optimizer.Rules;

namespace XPathSql.Translator.Optimizer.Joins;

/// <summary>Builds one hash table of all the nodes that have a branch. Under <c>not()</c> it is an anti-join.</summary>
internal sealed class HashJoin : Strategy
{
    public override Expr? Test(Expr test, JoinSearch search)
    {
        if (
            !search.Planning.MayJoinSets
            || search.BranchOf(test) is not { Axis: not (Axis.Self or Axis.Following or Axis.Preceding) } branch
        )
            return null;
        var (far, context) = (search.Find(branch.Far), branch.Context);
        var join =
            branch.Axis == Axis.Parent
                ? Among.Nodes(context.Read(Property.Parent), far)
                : Among.Nodes(context.Start(), new Navigate(far, branch.Back, context.Of));
        return search.Estimator.FitsInMemory(far) && search.Estimator.FitsInMemory(join.Set)
            ? join with
            {
                Selectivity = search.Estimator.Of(test).Rows,
            }
            : null;
    }
}
