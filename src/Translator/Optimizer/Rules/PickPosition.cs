using XPathSql.Translator.Binding;
using XPathSql.Translator.Logical;
using XPathSql.Translator.Physical;

namespace XPathSql.Translator.Optimizer.Rules;

/// <summary>Answers <c>[last() div 2]</c> from an array of the nodes, without numbering each.</summary>
internal sealed class PickPosition : PlanRule
{
    public override Expr? Apply(Site site) =>
        site.Expression is Rank { Test: Comparison { Operator: Operator.Equal, Left: ContextPosition, Right: var position } } rank
        && (position.Needs & ~(Needs.Size | Needs.Document)) == 0
        && ProbePosition.CanProbe(rank)
            ? new Pick(rank.Input, position, rank.Reverse)
            : null;
}
