using System.Diagnostics;
using XPathSql.Translator;
using XPathSql.Translator.Backend;
using XPathSql.Translator.Logical;
using XPathSql.Translator.Paths;
using XPathSql.Translator.Physical;

namespace XPathSql.Schemas.Published;

/// <summary>The prices of a schema that has a row for each element and each attribute, and finds them through indexes.</summary>
/// <param name="scope">The statement.</param>
/// <param name="parentAfterSeek">The price of the parent's label, for a node that a value index found.</param>
internal sealed class RowCosts(PlanScope scope, double parentAfterSeek = 0) : IAccessCosts
{
    private CostModel Costs => scope.Costs;

    public Estimate Scan(NodeType type, double passes)
    {
        var rows = scope.Counts.Of(type);
        return new(rows, Math.Min(passes * PathsOf(type) * Costs.Probe, scope.Counts.Nodes * Costs.Row) + (rows * Costs.Entry));
    }

    public double Value(NodeType type) =>
        Costs.Fetch
        + (
            scope.Navigation.MayLackValue(type)
                ? (2 * Costs.Probe) + (Math.Min(Counts.NodesBelow(type), 1000) * 3 * Costs.Row)
                : 0
        );

    public Estimate Run(Estimate input, NodeType from, PathRun run)
    {
        var pairs = input.Rows * Counts.Fanout(from, run);
        var probes = (run.Arms / (double)Math.Max(run.Ends.Count, 1)) + (run.Axis == Axis.FollowingSibling ? 1 : 0);
        return input.Fetched.Plus((input.Rows * probes * Costs.Probe) + (pairs * Costs.Entry)) with { Rows = pairs };
    }

    public Estimate Step(Estimate input, UnaryPlan step, Axis axis)
    {
        var (from, target) = (step.Input.Holds, step.Holds);
        var contexts = input.Rows;
        var (pairs, rows) = scope.Counts.Along(contexts, step, axis);
        if (axis == Axis.Self)
            return input with { Rows = pairs };
        var repeats = step.Traits.IsDistinct ? 0 : pairs * Costs.Sort;
        if (axis == Axis.Parent)
        {
            var label = step.Input is Seek ? parentAfterSeek : input.FetchCost;
            return new(rows, input.Cost + (contexts * label) + repeats, input.Setup)
            {
                FetchCost = Math.Max(Costs.Probe - (step.Input is Seek ? label : 0), 0),
            };
        }

        var cost = axis switch
        {
            // The rule skip-steps will merge this step with the one before it.
            Axis.Child
            or Axis.Attribute
                when scope.Paths.Summary is not null
                    && step.Input is Navigate earlier
                    && earlier.Axis.IsDownward()
                    && earlier.Axis != Axis.Self => (pairs - contexts) * Costs.Entry,
            Axis.Child or Axis.Attribute or Axis.Namespace => (
                contexts * Math.Max(1, PathsOf(target) / PathsOf(from)) * Costs.Probe
            ) + (pairs * Costs.Entry),
            Axis.Descendant or Axis.DescendantOrSelf => Descend(contexts, step, pairs, rows),
            Axis.Ancestor or Axis.AncestorOrSelf => (Math.Max(contexts, pairs) * 2 * Costs.Probe) + repeats,
            Axis.Following or Axis.Preceding => (contexts * Costs.Entry)
                + (Math.Min(contexts, scope.Counts.Documents) * PathsOf(target) * Costs.Probe)
                + (rows * Costs.Entry),
            Axis.FollowingSibling or Axis.PrecedingSibling => (
                contexts * ((step.Input.IsSingle ? 0 : Costs.Sort) + (2 * Costs.Probe))
            ) + (rows * Costs.Entry),
            _ => throw new UnreachableException(),
        };
        return input.Fetched.Plus(cost) with { Rows = rows };
    }

    private static double PathsOf(NodeType type) => Math.Max(type.Paths?.Count ?? 1, 1);

    private double Descend(double contexts, UnaryPlan step, double pairs, double rows)
    {
        var from = step.Input.Holds;
        var (byPath, byRow) = (PathsOf(step.Holds) * Costs.Probe, Costs.Probe + (Counts.NodesBelow(from) * Costs.Row));
        var outermost = step.Input.Traits.Nests && pairs > 0 ? rows / pairs : 1;
        return (step.Input.Traits.Nests ? contexts * Costs.Window : 0)
            + (contexts * outermost * Math.Min(byPath, byRow))
            + (rows * Costs.Entry);
    }
}
