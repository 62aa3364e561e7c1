using XPathSql.Translator.Binding;
using XPathSql.Translator.Logical;
using XPathSql.Translator.Physical;

namespace XPathSql.Translator.Optimizer.Rules;

/// <summary>Reads an index once for the whole store, where a probe for each of many documents would find little.</summary>
internal sealed class SpanDocuments : PlanRule
{
    /// <summary>If each probe finds more nodes than this, the probes' own cost is negligible.</summary>
    private const int NodesPerProbe = 64;

    public override Expr? Apply(Site site)
    {
        var planning = site.Planning;
        if (!planning.MayReadWholeStore)
            return null;
        return site.Expression switch
        {
            NodePlan result
                when site.IsResult
                    && planning.Goal.MaySpan
                    && planning.Sequences.For(result) is null
                    && IsWorthwhile(result, planning)
                    && Widen(result, planning) is { } wide => new AcrossDocuments(wide),

            // Without cached subqueries, a hash table covers all the documents anyway.
            Among { HasLabels: true } among when !planning.Scope.Dialect.CachesCorrelatedSubqueries => Widen(among, planning),
            _ => null,
        };
    }

    private static bool IsWorthwhile(NodePlan result, Planning planning)
    {
        var source = result.Pipeline.FirstOrDefault(plan => plan is Scan or Seek { Input: Scan }) ?? result.Pipeline.Last();
        if (source is Seek { Search.IsEquality: false })
            return true;
        var probes = planning.Scope.Counts.Documents * source.Holds.Paths?.Count;

        // Where rows do not name their document, finding it takes a probe for each result.
        var findsDocuments = planning.Scope.Navigation.HasGlobalLabels && !planning.Goal.IsTotal;
        return planning.Estimator.Of(source).Rows < NodesPerProbe * probes
            && !(findsDocuments && planning.Estimator.Of(result).Rows > probes);
    }

    /// <summary>Makes the plan's scans store-wide. Null if some part must be computed for each document.</summary>
    private static T? Widen<T>(T whole, Planning planning)
        where T : Expr
    {
        var fits = true;
        // Where one node is the context, a scan is of that node's document.
        Expr Visit(Expr part, bool hasContext)
        {
            fits &=
                part
                    is not (
                        Invariant
                        or Lookup
                        or DocumentRoot
                        or TextScan
                        or Among { HasLabels: false }
                        or ((Rank or Slice or Pick or ElementsById or FirstOfEach or Intersection) and { IsInvariant: true })
                    )
                && !(part is Scan && hasContext);
            bool HasContext(Expr operand) =>
                !(part is Among among && ReferenceEquals(among.Set, operand))
                && (hasContext || part is Among || (part as Operation)?.ContextOf(operand) is not null);
            return !fits ? part
                : part is Scan scan ? scan with { IsStoreWide = true }
                : planning.Map(part, operand => Visit(operand, HasContext(operand)));
        }

        return Visit(whole, hasContext: false) is var wide && fits ? (T)wide : null;
    }
}
