using XPathSql.Translator.Binding;
using XPathSql.Translator.Logical;
using XPathSql.Translator.Paths;
using XPathSql.Translator.Physical;

namespace XPathSql.Translator.Optimizer.Rules;

/// <summary>Answers <c>a | b/c</c> with one probe, which also needs no repeats removed.</summary>
internal sealed class MergeProbes : PlanRule
{
    public override Expr? Apply(Site site)
    {
        if (site.Expression is not Concatenation union || site.Context is not { Paths: not null } context)
            return null;
        List<PathRun> runs = [];
        foreach (var branch in union.Branches)
        {
            if (
                Chain.FromContext(branch) is not { } chain
                || chain.Hops.Any(hop => hop.Tests.Count > 0 || !hop.Axis.IsDownward())
                || PathRun.Match(context, [.. chain.Hops.Select(hop => (hop.Axis, hop.Target))]) is not { } run
                || run.Length < chain.Hops.Count
            )
                return null;
            runs.Add(run);
        }

        return PathRun.Union(runs) is var all && all.Fits(context, site.Planning.Costs.MostArms)
            ? new PathProbe(new ContextItem(context), all)
            : null;
    }
}
