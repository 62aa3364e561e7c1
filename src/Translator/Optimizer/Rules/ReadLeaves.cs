using XPathSql.Translator.Binding;
using XPathSql.Translator.Logical;
using XPathSql.Translator.Optimizer.Joins;

namespace XPathSql.Translator.Optimizer.Rules;

/// <summary>
/// Where labels give ancestors, answers a twig from its leaves alone: <c>//a[b]//c</c> reads each <c>c</c>, computes the
/// <c>a</c> above it, and looks for a <c>b</c> below that. The paths in the types have pruned the levels already.
/// </summary>
internal sealed class ReadLeaves : PlanRule
{
    /// <summary>Levels below this depth are planned as a separate branch.</summary>
    private const int MostLevels = 8;

    /// <summary>
    /// A branching node is tested again for each of its leaves, which can be quadratic. If a plan that tests it once is estimated
    /// to be this many times cheaper, that plan is used.
    /// </summary>
    private const double MostWaste = 10;

    public override bool IsTopDown => true;

    public override Expr? Apply(Site site) =>
        site.Planning is not { HasCounts: true, Scope.Navigation.ComputesAncestors: true } planning ? null
        : Downwards(site.Expression) is { } branch ? Affordable(ThroughLeaf(branch, planning), site.Expression, planning)
        : site is { EndsChain: true, Expression: NodePlan plan } && Chain.Of(plan) is { Start: Scan } chain
            ? FromLeaves(chain, planning)
        : null;

    private static Branch? Downwards(Expr test) =>
        test is Exists { Minimum: 1 } exists && Branch.Of(exists.Set) is { } branch && branch.Axis.IsDownward() ? branch : null;

    /// <summary>A twig's most selective branch, and its other tests. Null if the twig is a leaf.</summary>
    private static (Branch Branch, Expr[] Others)? Split(Twig twig, Planning planning) =>
        twig.Tests.Where(test => Downwards(test) is not null).MinBy(test => planning.Estimator.Of(test).Rows) is { } rarest
        && Downwards(rarest) is { } branch
            ? (branch, [.. twig.Tests.Where(test => !ReferenceEquals(test, rarest))])
            : null;

    private static Expr? Affordable(Expr? plan, Expr other, Planning planning) =>
        plan is not null
        && planning.Estimator.Of(plan).Cost <= MostWaste * Math.Max(planning.Estimator.Of(other).Cost, planning.Costs.Probe)
            ? plan
            : null;

    /// <summary>Starts from the last step's leaves. If that costs too much, it starts from the first step's.</summary>
    private static Expr? FromLeaves(Chain chain, Planning planning)
    {
        NodePlan? Turned(int most) =>
            Twig.Of(chain with { Hops = [.. chain.Hops.Take(most).TakeWhile(hop => hop.Axis.IsDownward())] }) is var (twig, hops)
            && (chain.Hops.Take(hops).Any(hop => hop.Axis != Axis.Self) || Split(twig, planning) is not null)
                ? Chain.Follow(Find(twig, planning, MostLevels), chain.Hops.Skip(hops))
                : null;

        var first = chain.Hops[0].Axis == Axis.Self ? Turned(1) : null;
        return Affordable(Turned(chain.Hops.Count), first ?? Chain.Follow(chain.Start, chain.Hops), planning) ?? first;
    }

    private static NodePlan Find(Twig twig, Planning planning, int levels) =>
        levels > 0 && Split(twig, planning) is var (branch, others)
            ? Selection.Of(new Navigate(Find(branch.Far, planning, levels - 1), branch.Back, twig.Type), others)
            : Selection.Of(new Scan(twig.Type), twig.Tests);

    /// <summary>Turns a branch into one run of steps to a leaf, and tests the nodes in between from that leaf.</summary>
    private static Expr? ThroughLeaf(Branch first, Planning planning)
    {
        List<(Branch Branch, IReadOnlyList<Expr> Tests)> way = [];
        var last = first;
        for (; way.Count < MostLevels && Split(last.Far, planning) is var (next, others); last = next)
            way.Add((last, others));
        if (way.Count == 0)
            return null;
        way.Add((last, last.Far.Tests));

        // The way back stops at the highest test. If contexts nest it could overshoot one, so it then goes on to check the
        // context.
        var (context, highest) = (first.Context.Of, way.FindIndex(each => each.Tests.Count > 0));
        var mayOvershoot = highest >= 0 && context.MayNest && way.Skip(highest + 1).Any(each => !each.Branch.Axis.IsInjective());
        List<Hop> back = [];
        for (var level = way.Count - 2; highest >= 0 && level >= (mayOvershoot ? 0 : highest); level--)
            back.Add(new(way[level + 1].Branch.Back, way[level].Branch.Far.Type, way[level].Tests));
        if (mayOvershoot)
            back.Add(
                new(
                    first.Back,
                    context,
                    [
                        new Comparison(
                            Operator.Equal,
                            new ContextItem(context).Read(Property.Tier),
                            new FirstNode(Property.Tier, new OuterItem(context))
                        ),
                    ]
                )
            );

        var leaves = Selection.Of(
            Chain.Follow(first.Context, way.Select(each => new Hop(each.Branch.Axis, each.Branch.Far.Type))),
            last.Far.Tests
        );
        Exists test = new(
            back.Count == 0 ? leaves : Selection.Of(leaves, new Exists(Chain.Follow(new ContextItem(last.Far.Type), back)))
        );
        return mayOvershoot ? new WithOuter(test) : test;
    }
}
