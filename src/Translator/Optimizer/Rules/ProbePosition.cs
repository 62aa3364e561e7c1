using XPathSql.Translator.Binding;
using XPathSql.Translator.Logical;
using XPathSql.Translator.Physical;

namespace XPathSql.Translator.Optimizer.Rules;

/// <summary>Answers <c>[2]</c>, <c>[last()]</c> or <c>[position() &lt; 5]</c> with a sorted probe that stops there.</summary>
internal sealed class ProbePosition : PlanRule
{
    /// <summary>Whether the nodes can be found again by key, and are worth a probe. Only a step's first rank is.</summary>
    public static bool CanProbe(Rank rank) =>
        !rank.Input.IsSingle
        && !rank.Holds.Kinds.Meets(Kinds.Namespace)
        && (rank.Input is Selection selection ? selection.Input : rank.Input) is not (Rank or Slice or Recount);

    public override Expr? Apply(Site site)
    {
        if (site.Expression is not Rank rank || !CanProbe(rank))
            return null;
        if (PositionRange.Of(rank.Test) is { } range)
            return new Slice(rank.Input, range, rank.Reverse);

        // In "position() = 1 and p", a probe finds the node, and p is tested on it alone.
        if (
            rank
            is not
            {
                Input: Navigate { Input: ContextItem } list,
                Test: Junction { Operator: Operator.And, Operands: [var left, var right] }
            }
        )
            return null;
        return Anchored(left, right) ?? Anchored(right, left);

        Recount? Anchored(Expr anchor, Expr others) =>
            PositionRange.Of(anchor) is { FromEnd: false, Count: 1, IsBound: false } one
                ? new(new Slice(list, one, rank.Reverse), list, others, one.Skip + 1, rank.Reverse)
                : null;
    }
}
