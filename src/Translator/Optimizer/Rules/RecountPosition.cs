using XPathSql.Translator.Binding;
using XPathSql.Translator.Logical;
using XPathSql.Translator.Physical;

namespace XPathSql.Translator.Optimizer.Rules;

/// <summary>Counts each node's position by a subquery, where a path is too long for SQLite to allow a window function.</summary>
internal sealed class RecountPosition : PlanRule
{
    public override bool IsRequired => true;

    public override Expr? Apply(Site site) =>
        site.Expression is Rank { Input: Navigate { Input: ContextItem, IsSingle: false } list } rank
        && !list.Holds.Kinds.Meets(Kinds.Namespace)
        && !site.AllowsWindow
            ? new Recount(list, list, rank.Test, null, rank.Reverse)
            : null;
}
