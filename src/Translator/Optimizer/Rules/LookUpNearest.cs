using XPathSql.Translator.Binding;
using XPathSql.Translator.Logical;
using XPathSql.Translator.Physical;

namespace XPathSql.Translator.Optimizer.Rules;

/// <summary>
/// Answers tests on preceding and following nodes from a table of labels. <c>@k = preceding::a/@k</c> holds if the first <c>a</c>
/// with that value ends before the context starts. <c>following-sibling::a[p]</c> holds if the last such sibling starts later.
/// </summary>
internal sealed class LookUpNearest : PlanRule
{
    public override bool IsTopDown => true;

    public override Expr? Apply(Site site)
    {
        Chain? Looking(Expr set) =>
            Chain.FromContext(set) is { Hops.Count: <= Relatives.MostSteps } chain
            && site.Planning.IsSideways(chain.Start.Holds, chain.Hops[0].Axis)
            && chain.Hops.Skip(1).All(hop => hop.Axis.IsDownward())
                ? chain
                : null;
        var (far, near) = site.Expression switch
        {
            SetComparison { Operator: Operator.Equal, Other.Type: not XPathType.Number } test
                when Looking(test.Set) is { } chain => (chain, test.Other),
            SetComparison { Operator: Operator.Equal } test when Looking(test.Other) is { } chain => (chain, test.Set),
            Exists { Minimum: 1 } exists when Looking(exists.Set) is { Hops: not [{ Tests: [] }] } chain => (chain, null),
            _ => ((Chain?)null, (Expr?)null),
        };
        if (far is null || !site.WorthPrecomputing)
            return null;

        var context = far.Start.Holds;
        return near is NodePlan own
            ? new WithOuter(
                new Exists(
                    Selection.Of(
                        own,
                        Reaches(far, new OuterItem(context), new ContextItem(own.Holds).Read(Property.String), site.Planning)
                    )
                )
            )
            : Reaches(far, new ContextItem(context), near, site.Planning);
    }

    private static Comparison Reaches(Chain far, NodePlan subject, Expr? value, Planning planning)
    {
        var (axis, type, tests) = far.Hops[0];
        var (owner, backwards) = (new ContextItem(type), axis.IsReverse());
        Lookup place = new(
            [.. new[] { axis.IsSibling() ? new FirstNode(Property.Parent, subject) : null, value }.OfType<Expr>()],
            Selection.Of(
                planning.AllOfType(type),
                value is null && far.Hops.Count > 1 ? [.. tests, new Exists(far.From(1))] : tests
            ),
            axis.IsSibling() ? owner.Read(Property.Parent) : null,
            value is null ? null : far.From(1),
            owner.Read(backwards ? Property.End : Property.Start)
        )
        {
            Reduce = backwards ? Reduction.Minimum : Reduction.Maximum,
        };
        return new(
            backwards ? Operator.Less : Operator.Greater,
            place,
            new FirstNode(backwards ? Property.Start : Property.End, subject)
        );
    }
}
