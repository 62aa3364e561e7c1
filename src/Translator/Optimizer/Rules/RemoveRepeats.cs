using XPathSql.Translator.Binding;
using XPathSql.Translator.Logical;
using XPathSql.Translator.Physical;

namespace XPathSql.Translator.Optimizer.Rules;

/// <summary>Removes repeated nodes wherever they can arise and their reader minds them.</summary>
internal sealed class RemoveRepeats : PlanRule
{
    public override bool IsRequired => true;

    public override Expr? Apply(Site site) =>
        site.Expression is NodePlan { Traits.IsDistinct: false } plan && site.Demand.Distinct ? new Distinct(plan) : null;
}
