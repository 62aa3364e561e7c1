using XPathSql.Translator.Binding;
using XPathSql.Translator.Logical;

namespace XPathSql.Translator.Optimizer.Joins;

/// <summary>Finds the nodes that a test asks for first, and goes back from them. With <c>or</c>, does so for each side.</summary>
internal sealed class StartFromBranch : Strategy
{
    private const int MostAlternatives = 6;

    public override NodePlan? Select(NodePlan input, Expr test, JoinSearch search)
    {
        if (input is not Scan scan)
            return null;
        NodePlan? found = null;
        if (search.BranchOf(test) is { } branch)
            found = new Navigate(search.Find(branch.Far), branch.Back, scan.Of);
        else if (
            test is Junction { Operator: Operator.Or, Operands.Count: <= MostAlternatives } any
            && !search.Planning.Scope.Target.Distributed
            && any.Operands.All(each => search.BranchOf(each) is not null)
        )
            found = new Concatenation([.. any.Operands.Select(each => Select(scan, each, search) ?? Selection.Of(scan, each))]);
        return found is not null && (search.Planning.HasCounts || JoinSearch.StartsFromValue(found)) ? found : null;
    }
}
