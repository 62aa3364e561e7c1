using XPathSql.Translator.Binding;
using XPathSql.Translator.Logical;
using XPathSql.Translator.Paths;
using XPathSql.Translator.Physical;

namespace XPathSql.Translator.Optimizer.Joins;

/// <summary>
/// Answers a step and an equality test with one probe of the value index, within the context's subtree. For <c>a[@k = 'x']</c> it
/// probes for the attribute, and goes to its element.
/// </summary>
internal sealed class ProbeValue : Strategy
{
    public override NodePlan? Select(NodePlan input, Expr test, JoinSearch search)
    {
        if (input is not Navigate step || !search.Planning.HasCounts)
            return null;
        if (search.BranchOf(test) is { Axis: Axis.Attribute, Far: { Tests: [var inner] } far })
            return SeekNodes(new(step, Axis.Attribute, far.Type), inner, search.Planning) is { } found
                ? new Navigate(found, Axis.Parent, step.Target)
                : null;
        return SeekNodes(step, test, search.Planning);
    }

    private static Seek? SeekNodes(Navigate last, Expr test, Planning planning)
    {
        if (
            ValueSearch.Of(test, last.Target) is not { IsEquality: true } values
            || values.MayPassUnstored(last.Target)
            || planning.Index?.Find(last.Target, values) is not { SupportsRegions: true }
        )
            return null;
        List<Navigate> steps = [last];
        while (
            steps[0] is { Input: Navigate earlier } first
            && first.Axis.IsDownward()
            && (earlier.Axis.IsDownward() || earlier.Axis.IsSibling())
        )
            steps.Insert(0, earlier);

        // The longest run that the summary can match.
        for (; steps.Count > 0; steps.RemoveAt(0))
        {
            var from = steps[0].Input;
            if (
                PathRun.Match(from.Holds, [.. steps.Select(step => (step.Axis, step.Target))]) is { Target.IsEmpty: false } run
                && run.Length == steps.Count
                && run.Arms <= planning.Costs.MostArms
            )
                return new(new PathProbe(from, run), values);
        }

        return null;
    }
}
