using XPathSql.Translator.Binding;
using XPathSql.Translator.Optimizer.Joins;

namespace XPathSql.Translator.Optimizer.Rules;

/// <summary>Chooses by cost where each path starts, in what order its tests run, and how each test is joined.</summary>
internal sealed class ChooseJoins : PlanRule
{
    public override bool IsTopDown => true;

    public override Expr? Apply(Site site) =>
        site is { Reader: null, Planning.Index: not null } ? new JoinSearch(site.Planning).Run(site.Expression) : null;
}
