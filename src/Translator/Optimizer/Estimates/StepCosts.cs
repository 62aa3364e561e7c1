using System.Diagnostics;
using XPathSql.Translator.Backend;
using XPathSql.Translator.Logical;
using XPathSql.Translator.Paths;
using XPathSql.Translator.Physical;

namespace XPathSql.Translator.Optimizer.Estimates;

/// <summary>What it costs to read the nodes of a type, or to follow an axis to them.</summary>
internal sealed class StepCosts(Planning planning, Counts counts)
{
    private CostModel Costs => planning.Costs;

    /// <summary>How many times a scan goes into the index for each of its paths.</summary>
    public double Visits => planning is { MayReadWholeStore: true, Goal.MaySpan: true } ? 1 : counts.Documents;

    /// <summary>Whether a part of an index that is not in the order of the documents is read only once, or nearly so.</summary>
    public bool ReadsRangesOnce => Visits <= Costs.FewDocuments;

    public Estimate Scan(NodeType type)
    {
        var rows = counts.Of(type);
        return new(rows, Math.Min(Visits * PathsOf(type) * Costs.Probe, counts.Nodes * Costs.Row) + (rows * Costs.Entry));
    }

    /// <summary>Each document that is visited looks for its own among the blocks.</summary>
    public Estimate Scan(TextScan scan)
    {
        // Of the rows in their parents' subtrees, or in the whole store, this share is of the type.
        var share = Math.Max(
            scan.Of.Paths?.Sum(path => (double)path.Nodes * path.Nodes / (path.Parent ?? path).NodesBelow) / scan.Of.Count ?? 0,
            counts.Of(scan.Of) / counts.Nodes
        );
        var documents = planning.Goal.MaySkipDocuments ? Math.Min(counts.Documents, scan.Blocks) : counts.Documents;
        var rows = Math.Min(counts.Of(scan.Of), Math.Max(scan.Blocks, 0.5) * (1 + (share * TextScan.RowsEach)));
        return new(
            rows,
            (scan.Blocks * 2 * PathsOf(scan.Of) * Costs.Probe)
                + (documents * (Costs.Probe + (scan.Blocks * Costs.Entry / 4)))
                + (rows * Costs.Fetch),
            (scan.Parts.Count * Costs.TextSearch) + (scan.Blocks * Costs.TextBlock)
        );
    }

    /// <summary>Reading one node's string-value.</summary>
    public double Value(NodeType type) =>
        Costs.Fetch
        + (
            planning.Scope.Navigation.MayLackValue(type)
                ? (2 * Costs.Probe) + (Math.Min(Counts.RowsBelow(type), 1000) * 3 * Costs.Row)
                : 0
        );

    public Estimate Run(Estimate input, NodeType from, PathRun run)
    {
        var pairs = input.Rows * Counts.Fanout(from, run);
        var probes = (run.Arms / (double)Math.Max(run.Ends.Count, 1)) + (run.Axis == Axis.FollowingSibling ? 1 : 0);
        return input.Opened.Plus((input.Rows * probes * Costs.Probe) + (pairs * Costs.Entry)) with { Rows = pairs };
    }

    public Estimate Step(Estimate input, UnaryPlan step, Axis axis)
    {
        var (from, target) = (step.Input.Holds, step.Holds);
        var (contexts, all) = (input.Rows, counts.Of(target));
        var pairs = contexts * counts.Fanout(from, axis, target);
        if (axis == Axis.Self)
            return input with { Rows = pairs };
        var rows =
            step.Traits.IsDistinct && step is not Staircase
                ? pairs
                : Distinct(pairs, step.IsInvariant ? all : all / counts.Documents);
        var repeats = step.Traits.IsDistinct ? 0 : pairs * Costs.Sort;
        if (axis == Axis.Parent)
        {
            var label = step.Input is Seek ? Costs.ParentOfValue : input.Pending;
            return new(rows, input.Cost + (contexts * label) + repeats, input.Setup)
            {
                Pending = Math.Max(Costs.Probe - (step.Input is Seek ? label : 0), 0),
            };
        }

        var cost = axis switch
        {
            // The step before it will be skipped.
            Axis.Child
            or Axis.Attribute
                when planning.HasCounts
                    && step.Input is Navigate earlier
                    && earlier.Axis.IsDownward()
                    && earlier.Axis != Axis.Self => (pairs - contexts) * Costs.Entry,
            Axis.Child or Axis.Attribute or Axis.Namespace => (
                contexts * Math.Max(1, PathsOf(target) / PathsOf(from)) * Costs.Probe
            ) + (pairs * Costs.Entry),
            Axis.Descendant or Axis.DescendantOrSelf => Descend(contexts, step, pairs, rows),
            Axis.Ancestor or Axis.AncestorOrSelf => (Math.Max(contexts, pairs) * 2 * Costs.Probe) + repeats,
            Axis.Following or Axis.Preceding => (contexts * Costs.Entry)
                + (Math.Min(contexts, counts.Documents) * PathsOf(target) * Costs.Probe)
                + (rows * Costs.Entry),
            Axis.FollowingSibling or Axis.PrecedingSibling => (
                contexts * ((step.Input.IsSingle ? 0 : Costs.Sort) + (2 * Costs.Probe))
            ) + (rows * Costs.Entry),
            _ => throw new UnreachableException(),
        };
        return input.Opened.Plus(cost) with { Rows = rows };
    }

    private static double PathsOf(NodeType type) => Math.Max(type.Paths?.Count ?? 1, 1);

    /// <summary>The different nodes among so many that are drawn at random.</summary>
    private static double Distinct(double drawn, double all) => all <= 0 ? 0 : all * (1 - Math.Exp(-drawn / all));

    private double Descend(double contexts, UnaryPlan step, double pairs, double rows)
    {
        var from = step.Input.Holds;
        var (byPath, byRow) = (PathsOf(step.Holds) * Costs.Probe, Costs.Probe + (Counts.RowsBelow(from) * Costs.Row));
        var outermost = step.Input.Traits.Nests && pairs > 0 ? rows / pairs : 1;
        return (step.Input.Traits.Nests ? contexts * Costs.Window : 0)
            + (contexts * outermost * Math.Min(byPath, byRow))
            + (rows * Costs.Entry);
    }
}
