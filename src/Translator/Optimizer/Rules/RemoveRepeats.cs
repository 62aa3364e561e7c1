using XPathSql.Translator.Binding;
using XPathSql.Translator.Logical;
using XPathSql.Translator.Physical;

namespace XPathSql.Translator.Optimizer.Rules;

/// <summary>Adds <c>distinct</c> wherever a node can come twice and the reader does not allow that.</summary>
internal sealed class RemoveRepeats : PlanRule
{
    public override bool IsRequired => true;

    public override Expr? Apply(Site site) =>
        site.Expression is NodePlan { Traits.IsDistinct: false } plan && site.Demand.Distinct ? new Distinct(plan) : null;
}
