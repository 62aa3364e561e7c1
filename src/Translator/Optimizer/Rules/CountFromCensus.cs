using XPathSql.Translator.Binding;
using XPathSql.Translator.Logical;
using XPathSql.Translator.Physical;

namespace XPathSql.Translator.Optimizer.Rules;

/// <summary>Reads <c>count(//a)</c> from the counts that are stored with a large document.</summary>
internal sealed class CountFromCensus : PlanRule
{
    public override Expr? Apply(Site site) =>
        site.Expression
            is Aggregate
        {
            Reduction: Reduction.Count,
            Set: Scan { IsStoreWide: false, Of: { Paths: not null, IsEmpty: false } } scan
        }
            ? new CensusCount(scan)
            : null;
}
