using XPathSql.Translator.Binding;
using XPathSql.Translator.Logical;
using XPathSql.Translator.Physical;

namespace XPathSql.Translator.Optimizer.Rules;

/// <summary>Visits only the documents in which the value index, an optional index or a rare path has an entry.</summary>
internal sealed class ChooseDocuments : PlanRule
{
    /// <summary>Looking up each entry's document is worthwhile up to this many entries per document.</summary>
    private const int MostEntriesEach = 10;

    public override Expr? Apply(Site site)
    {
        var planning = site.Planning;
        var documents = planning.Scope.Target.Catalog?.Documents;
        if (site is not { IsResult: true, Expression: NodePlan result and not DocumentChoice })
            return null;
        if (planning.Sequences.For(result) is { } filter)
        {
            planning.Note(SequenceChoice.Name);
            return new InDocumentsWithTwig(result, filter);
        }

        if (planning is not { MayChooseDocuments: true, Index: not null })
            return null;
        if (result.Pipeline.Last() is TextScan text)
            return new InDocumentsWithText(result, text.Parts);
        if (
            result.Pipeline.OfType<Seek>().LastOrDefault() is { Input: Scan scan, Search.Comparison: not null } seek
            && !(planning.HasCounts && planning.Estimator.Of(seek).Rows > MostEntriesEach * documents)
        )
            return new InDocumentsWith(result, scan.Of, seek.Search);
        var rarest = result
            .Pipeline.Select(plan => plan.Holds)
            .Where(type => type is { Paths: not null, IsEmpty: false } && !type.Kinds.Meets(Kinds.Text))
            .MinBy(type => type.Count);
        return rarest?.Count < documents / 4 ? new InDocumentsWith(result, rarest, null) : null;
    }
}
