using XPathSql.Translator.Binding;
using XPathSql.Translator.Logical;
using XPathSql.Translator.Physical;

namespace XPathSql.Translator.Optimizer.Rules;

/// <summary>
/// A search of the following siblings needs the parent's end. Reaching the nodes through their parents finds it once for all of
/// a parent's children.
/// </summary>
internal sealed class KeepParent : PlanRule
{
    public static bool ReadsFollowingSiblings(Expr test, Planning planning) =>
        test switch
        {
            { IsInvariant: true } or Among or Lookup => false,
            Navigate { Input: ContextItem } step => step.Axis == Axis.FollowingSibling,
            ForEach { Input: ContextItem } each => each.Axis == Axis.FollowingSibling,
            UnaryPlan plan => ReadsFollowingSiblings(plan.Input, planning),
            _ => planning.Operands(test).Any(operand => ReadsFollowingSiblings(operand, planning)),
        };

    public override Expr? Apply(Site site) =>
        site.Expression is Selection { Input: Scan { Of.Paths: not null } scan } selection
        && scan.Of.Kinds.Within(Kinds.Content)
        && selection.Tests.Any(test => ReadsFollowingSiblings(test, site.Planning))
        && site.Planning.Paths.Step(scan.Of, Axis.Parent, NodeTest.Any) is var parents
        && parents.Count < scan.Of.Count
            ? new Selection(new Navigate(new Scan(parents), Axis.Child, scan.Of), selection.Tests)
            : null;
}
