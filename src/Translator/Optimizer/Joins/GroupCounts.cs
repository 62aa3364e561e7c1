using XPathSql.Translator.Binding;
using XPathSql.Translator.Logical;
using XPathSql.Translator.Optimizer.Rules;
using XPathSql.Translator.Physical;

namespace XPathSql.Translator.Optimizer.Joins;

/// <summary>Answers <c>[count(a) &gt; 4]</c> for all the contexts at once, by grouping the nodes by their context.</summary>
internal sealed class GroupCounts : Strategy
{
    public override Expr? Test(Expr test, JoinSearch search)
    {
        (Expr Set, long Least, long? Most)? asked = test switch
        {
            Exists { Minimum: > 1 } exists => (exists.Set, exists.Minimum, null),
            Comparison
            {
                Operator: Operator.Equal,
                Left: Aggregate { Reduction: Reduction.Count } count,
                Right: NumberConstant { Value: >= 1 } size
            } when size.IsSmallInteger() => (count.Set, (long)size.Value, (long)size.Value),
            _ => null,
        };
        if (
            asked is not var (set, least, most)
            || !search.Planning.MayJoinSets
            || Chain.FromContext(set) is not { Hops: [{ Axis: Axis.Child or Axis.Attribute or Axis.Descendant }] }
            || search.BranchTo(set) is not { } branch
            || (branch.Axis == Axis.Descendant && branch.Context.Of.MayNest)
            || search.Find(branch.Far) is var children && !search.Estimator.FitsInMemory(children)
        )
            return null;
        ContextItem each = new(children.Holds);
        var owner =
            branch.Axis == Axis.Descendant
                ? new Navigate(each, Axis.Ancestor, branch.Context.Of).Start()
                : each.Read(Property.Parent);
        return new Among(branch.Context.Start(), children, owner)
        {
            Count = (least, most),
            Selectivity = search.Estimator.Of(test).Rows,
        };
    }
}
