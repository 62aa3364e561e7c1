using XPathSql.Translator.Binding;
using XPathSql.Translator.Logical;
using XPathSql.Translator.Physical;

namespace XPathSql.Translator.Optimizer.Joins;

/// <summary>Finds the nodes that have a value in the value index, and not among all the nodes on their paths.</summary>
internal sealed class StartFromValue : Strategy
{
    public override NodePlan? Select(NodePlan input, Expr test, JoinSearch search) =>
        input is Scan scan
        && ValueSearch.Of(test, scan.Of) is { } values
        && (search.Planning.HasCounts || values.Comparison is not null)
        && search.Planning.Index?.Find(scan.Of, values) is not null
            ? new Seek(scan, values)
            : null;
}
