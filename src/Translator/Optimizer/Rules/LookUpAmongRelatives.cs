using XPathSql.Translator.Binding;
using XPathSql.Translator.Logical;
using XPathSql.Translator.Physical;

namespace XPathSql.Translator.Optimizer.Rules;

/// <summary>Answers <c>@ref = ../a/@id</c> from a table of the pairs of an ancestor and a value below it.</summary>
internal sealed class LookUpAmongRelatives : PlanRule
{
    public override bool IsTopDown => true;

    public override Expr? Apply(Site site) =>
        site.Expression is SetComparison { Operator: Operator.Equal, Set: NodePlan left, Other: NodePlan right }
            ? Apply(left, right, site) ?? Apply(right, left, site)
            : null;

    private static WithOuter? Apply(NodePlan far, NodePlan near, Site site)
    {
        var planning = site.Planning;
        if (
            Chain.FromContext(far) is not { Start.Holds: var context } chain
            || !context.Kinds.Within(Kinds.Content)
            || planning.Climb(context, chain) is not [.., { Target: var ancestors }] climb
            || chain.Hops.Skip(climb.Count).ToList() is [] or [{ Axis: Axis.Attribute }] or { Count: > Relatives.MostSteps }
            || !chain.Hops.Skip(climb.Count).All(hop => hop.Axis.IsDownward())
            || !planning.HasManyPerAncestor(context, ancestors)
            || !site.WorthPrecomputing
        )
            return null;
        Lookup has = new(
            [Chain.Follow(new OuterItem(context), climb).Start(), new ContextItem(near.Holds).Read(Property.String)],
            ancestors.Paths is null ? Chain.Follow(planning.AllOfType(context), climb) : new Scan(ancestors),
            new ContextItem(ancestors).Start(),
            chain.After(climb),
            new BooleanConstant(true)
        );
        return new(new Exists(Selection.Of(near, has)));
    }
}
