using XPathSql.Translator.Binding;
using XPathSql.Translator.Logical;
using XPathSql.Translator.Optimizer.Rules;

namespace XPathSql.Translator.Optimizer.Joins;

/// <summary>
/// For <c>contains(title, 'x')</c>, finds the nodes with any such title from the value index, and tests only those.
/// </summary>
internal sealed class StartFromAnyNode : Strategy
{
    public override string Name => "start-from-any-node";

    public override NodePlan? Select(NodePlan input, Expr test, JoinSearch search) =>
        input is Scan scan
        && search.Planning.HasCounts
        && TestInPath.ForAnyNode(test) is { } implied
        && search.BranchOf(implied) is { } branch
            ? Selection.Of(new Navigate(search.Find(branch.Far), branch.Back, scan.Of), test)
            : null;
}
