using XPathSql.Translator.Binding;
using XPathSql.Translator.Logical;
using XPathSql.Translator.Paths;
using XPathSql.Translator.Physical;
using XPathSql.Translator.Sequences;

namespace XPathSql.Translator.Optimizer;

/// <summary>Decides whether a statement's documents are to come from the sequence index.</summary>
internal sealed class SequenceChoice(Planning planning)
{
    public const string Name = "match-sequences";

    /// <summary>Translating, compiling and starting the join for one symbol, in probes.</summary>
    private const int ProbesToStart = 100;

    /// <summary>Without estimates, a plan is assumed to cost one probe for every so many nodes.</summary>
    private const int NodesPerProbe = 4;

    /// <summary>The chance of a value on a path for which the index has seen no values.</summary>
    private const double UnknownChance = 0.1;

    private (SequenceFilter? Filter, bool IsMade) _decision;

    /// <summary>The filter for the statement's result, if that pays. Two rules ask, and get the same answer.</summary>
    public SequenceFilter? For(NodePlan result)
    {
        if (!_decision.IsMade)
            _decision = (Decide(result), true);
        return _decision.Filter;
    }

    private SequenceFilter? Decide(NodePlan result)
    {
        if (
            planning is not { Tree: { } tree, MayChooseDocuments: true, Scope.Target.Catalog: { Sequences: { } order } catalog }
            || SequenceFilter.For(tree is Aggregate { Reduction: Reduction.Count } count ? count.Set : tree, catalog, order)
                is not { } filter
        )
            return null;

        var (costs, documents) = (planning.Costs, (double)catalog.Documents);
        double Chance(TwigSymbol symbol) =>
            symbol.Value is null ? Math.Min(1, symbol.Path.Nodes / documents)
            : order[symbol.Path.Id].ValueChance is > 0 and var known ? (double)known / PathPriority.Certain
            : UnknownChance;

        // The share of the documents that pass, the share that a value index would find, and the cost of matching.
        var (passing, sought, matching) = (0.0, 0.0, 0.0);
        foreach (var sequence in filter.Sequences)
        {
            var share = 1.0;
            foreach (var symbol in sequence)
            {
                share *= Chance(symbol);
                var each = symbol.Value is null ? Math.Max(1, symbol.Path.Nodes / documents) : 1;
                matching += (ProbesToStart + (share * documents * each * (1 + symbol.Shared))) * costs.Probe;
            }

            (passing, sought) = (passing + share, sought + sequence.Min(Chance));
        }

        // A plan that starts from an index already skips most documents.
        var seeks = result.Pipeline.Any(plan => plan is Seek { Input: Scan } or TextScan);
        var left = Math.Min(1, seeks && sought > 0 ? passing / sought : passing);
        var plain =
            planning.HasCounts && planning.Estimator.Of(result) is var estimate
                ? estimate.Cost + estimate.Setup
                : costs.Probe * catalog.Nodes / NodesPerProbe;
        return (matching + (left * plain)) * costs.Weight(Name) < plain ? filter : null;
    }
}
