using XPathSql.Translator.Binding;
using XPathSql.Translator.Logical;

namespace XPathSql.Translator.Optimizer.Rules;

/// <summary>There are as many <c>a/b[2]</c> as there are <c>a</c> with two <c>b</c>, and those need no order.</summary>
internal sealed class CountContexts : PlanRule
{
    public override Expr? Apply(Site site) =>
        site.Expression is Aggregate { Reduction: Reduction.Count, Set: ForEach { Axis: Axis.Child, Body: Rank rank } each }
        && PositionRange.Of(rank.Test) is { Count: 1, IsBound: false } range
            ? new Aggregate(Reduction.Count, Selection.Of(each.Input, new Exists(rank.Input, range.Skip + 1)))
            : null;
}
