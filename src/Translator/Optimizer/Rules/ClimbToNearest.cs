using XPathSql.Translator.Binding;
using XPathSql.Translator.Logical;
using XPathSql.Translator.Physical;

namespace XPathSql.Translator.Optimizer.Rules;

/// <summary>
/// Finds <c>ancestor::a[p][1]</c> among many ancestors by going up one at a time, and stopping at the first that passes.
/// </summary>
internal sealed class ClimbToNearest : PlanRule
{
    public override string Name => "climb-to-nearest";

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
        && site.Planning is { Index: not null, Scope.Target.Distributed: false }
        && context.Of.Kinds.Within(Kinds.Element)
        && site.Planning.Scope.Navigation.WantsFloor(context.Of, step.Target)
            ? new Climb(
                context,
                step.Axis,
                step.Target,
                selection.Tests is [var only] ? only : new Junction(Operator.And, selection.Tests)
            )
            : null;
}
