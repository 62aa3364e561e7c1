using XPathSql.Translator.Binding;
using XPathSql.Translator.Logical;
using XPathSql.Translator.Optimizer.Rules;
using XPathSql.Translator.Physical;

namespace XPathSql.Translator.Optimizer.Joins;

/// <summary><c>a[last()][p]</c> is <c>a[p][not(following-sibling::a)]</c>, which can start from <c>p</c>.</summary>
internal sealed class PositionAsTest : Strategy
{
    public override NodePlan? Restate(NodePlan plan, JoinSearch search)
    {
        if (
            !search.Planning.HasCounts
            || plan
                is not ForEach
                {
                    IsInvariant: true,
                    Body: Selection { Input: Slice { Range: { Skip: 0, Count: 1 } } slice } later
                } each
            || slice.Input is not Navigate { Input: ContextItem, Axis: Axis.Child, Target: var type }
            || type.Kinds.Meets(Kinds.Text)
        )
            return null;
        Navigate children = new(each.Input, Axis.Child, type);
        Navigate beyond = new(new ContextItem(type), slice.Descending ? Axis.FollowingSibling : Axis.PrecedingSibling, type);
        return Selection.Of((NodePlan?)MatchPaths.AsScan(children) ?? children, [.. later.Tests, new Not(new Exists(beyond))]);
    }
}
