using XPathSql.Translator.Binding;
using XPathSql.Translator.Logical;

namespace XPathSql.Translator.Optimizer.Rules;

/// <summary>Turns <c>count(a/b[2])</c> into a count of the <c>a</c> that have two <c>b</c>, which needs no sort.</summary>
internal sealed class CountContexts : PlanRule
{
    public override Expr? Apply(Site site) =>
        site.Expression is Aggregate { Reduction: Reduction.Count, Set: ForEach { Axis: Axis.Child, Body: Rank rank } each }
        && PositionRange.Of(rank.Test) is { Count: 1, IsBound: false } range
            ? new Aggregate(Reduction.Count, Selection.Of(each.Input, new Exists(rank.Input, range.Skip + 1)))
            : null;
}
