using XPathSql.Translator.Binding;
using XPathSql.Translator.Logical;
using XPathSql.Translator.Physical;

namespace XPathSql.Translator.Optimizer.Rules;

/// <summary>Computes an expression that does not depend on the context once for each document.</summary>
internal sealed class HoistInvariants : PlanRule
{
    public override bool IsTopDown => true;

    public override Expr? Apply(Site site) =>
        site.Expression is { Needs: Needs.Document } and not NodePlan && site.Context is not null
            ? new Invariant(site.Expression)
            : null;
}
