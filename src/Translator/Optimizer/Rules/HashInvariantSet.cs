using XPathSql.Translator.Binding;
using XPathSql.Translator.Logical;

namespace XPathSql.Translator.Optimizer.Rules;

/// <summary>For <c>=</c> with a set that is the same throughout the document, builds a hash table of its values once.</summary>
internal sealed class HashInvariantSet : PlanRule
{
    public override Expr? Apply(Site site) =>
        site.Expression switch
        {
            SetComparison { Operator: Operator.Equal, Set: NodePlan set, Other: NodePlan { IsInvariant: true } other } =>
                new Exists(Selection.Of(set, Values(new ContextItem(set.Holds).Read(Property.String), other))),
            SetComparison
            {
                Operator: Operator.Equal,
                Set: NodePlan { IsInvariant: true } set,
                Other: { IsInvariant: false } and not NodePlan
            } test => Values(test.Other, set),
            // The form that binding gives to a comparison with a list.
            Let
            {
                Body: Exists
                {
                    Minimum: 1,
                    Set: Selection { Tests: [.., Comparison { Operator: Operator.Equal, Right: Named wanted } test] } list
                }
            } let
                when wanted.Name == let.Name
                    && wanted.Type != XPathType.Boolean
                    && !test.Left.NeedsOutside
                    && Selection.Of(list.Input, [.. list.Tests.SkipLast(1)]) is { IsInvariant: true } set => new Among(
                let.Value,
                set,
                test.Left
            ),
            _ => null,
        };

    private static Among Values(Expr wanted, NodePlan set) =>
        new(wanted, set, new ContextItem(set.Holds).Read(wanted.Type == XPathType.Number ? Property.Number : Property.String));
}
