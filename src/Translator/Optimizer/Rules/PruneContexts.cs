using XPathSql.Translator.Binding;
using XPathSql.Translator.Physical;

namespace XPathSql.Translator.Optimizer.Rules;

/// <summary>Drops the contexts that add nothing to a step, so that no node is found twice: the staircase join.</summary>
internal sealed class PruneContexts : PlanRule
{
    public override Expr? Apply(Site site) =>
        site.Expression is Probe { Input.IsSingle: false } step && !site.Demand.StopsAtAny && IsWorthwhile(step, site)
            ? new Staircase(step.Input, step.Axis, step.Target)
            : null;

    private static bool IsWorthwhile(Probe step, Site site) =>
        step.Axis switch
        {
            Axis.Descendant or Axis.DescendantOrSelf => step.Input.Traits.Nests && site.AllowsWindow,
            Axis.Ancestor or Axis.AncestorOrSelf => site.Planning.Scope.Navigation.HasCostlyAncestors(
                step.Input.Holds,
                step.Target
            ) && site.AllowsWindow,
            var axis => axis is Axis.Following or Axis.Preceding || axis.IsSibling(),
        };
}
