using XPathSql.Translator.Binding;
using XPathSql.Translator.Logical;
using XPathSql.Translator.Physical;

namespace XPathSql.Translator.Optimizer.Rules;

/// <summary>
/// Finds <c>ancestor::a[p][1]</c> among many ancestors by going up one at a time, and stopping at the first that passes.
/// </summary>
internal sealed class ClimbToNearest : PlanRule
{
    public override Expr? Apply(Site site) =>
        site.Expression
            is Slice
        {
            Descending: true,
            Range: { Skip: 0, Count: 1 },
            Input: Selection
            {
                Input: Navigate { Input: ContextItem context, Axis: Axis.Ancestor or Axis.AncestorOrSelf } step
            } selection
        }
        && site.Planning.Scope.Navigation is { CanClimb: true } navigation
        && context.Of.Kinds.Within(Kinds.Element)
        && navigation.HasCostlyAncestors(context.Of, step.Target)
            ? new Climb(context, step.Axis, step.Target, Junction.Of(Operator.And, selection.Tests))
            : null;
}
