using XPathSql.Translator.Binding;
using XPathSql.Translator.Logical;
using XPathSql.Translator.Paths;
using XPathSql.Translator.Physical;

namespace XPathSql.Translator.Optimizer.Rules;

/// <summary>Answers a run of steps with no test between them by one probe, at the paths where the run ends.</summary>
internal sealed class SkipSteps : PlanRule
{
    public override bool IsTopDown => true;

    public override Expr? Apply(Site site)
    {
        if (!site.EndsChain || !site.Planning.HasCounts)
            return null;
        var (plan, hops) = Chain.Of((NodePlan)site.Expression);
        var skipped = false;
        for (var next = 0; next < hops.Count; next++)
        {
            if (Run(plan, hops, next, site) is { } run)
            {
                next += run.Length - 1;
                (plan, skipped) = (Selection.Of(new PathProbe(plan, run), hops[next].Tests), true);
            }
            else
                plan = hops[next].From(plan);
        }

        return skipped ? plan : null;
    }

    private static PathRun? Run(NodePlan from, IReadOnlyList<Hop> hops, int first, Site site)
    {
        var last = first;
        while (last + 1 < hops.Count && hops[last].Tests.Count == 0 && hops[last + 1].Axis.IsDownward())
            last++;
        if (
            last > first
            && hops[last].Axis == Axis.Child
            && hops[last].Tests.Any(test => KeepParent.ReadsFollowingSiblings(test, site.Planning))
        )
            last--;
        if (last == first && hops[first].Axis.IsInjective())
            return null;

        // Contexts that share nodes are left to the plain step, which prunes them.
        var run = PathRun.Match(from.Holds, [.. hops.Take(last + 1).Skip(first).Select(hop => (hop.Axis, hop.Target))]);
        return
            run is not null
            && (from.IsSingle || site.Demand.StopsAtAny || (run.Axis.IsDownward() && !(from.Traits.Nests && run.SharesEnds)))
            && run.Fits(from.Holds, site.Planning.Costs.MostArms)
            ? run
            : null;
    }
}
