using XPathSql.Translator.Binding;
using XPathSql.Translator.Logical;
using XPathSql.Translator.Optimizer.Rules;

namespace XPathSql.Translator.Optimizer.Joins;

/// <summary>
/// Starts from a branch that the test needs, and tests only the nodes that have it. <c>contains(title, 'x')</c> needs a matching
/// title, and <c>a != b</c> or <c>a - b &gt; 1</c> needs both an <c>a</c> and a <c>b</c>.
/// </summary>
internal sealed class StartFromAnyNode : Strategy
{
    public override NodePlan? Select(NodePlan input, Expr test, JoinSearch search) =>
        input is Scan scan
        && search.Planning.HasCounts
        && (TestInPath.ForAnyNode(test) ?? Rarest(test, search)) is { } implied
        && search.BranchOf(implied) is { } branch
            ? Selection.Of(new Navigate(search.Find(branch.Far), branch.Back, scan.Of), test)
            : null;

    private static Exists? Rarest(Expr test, JoinSearch search) =>
        Needed(test)
            .Where(set => Chain.FromContext(set) is not null && search.Estimator.Of(set).Rows < 0.5)
            .MinBy(set => search.Estimator.Of(set).Rows)
            is { } rarest
            ? new(rarest)
            : null;

    /// <summary>The sets that make the test false if they are empty.</summary>
    private static IEnumerable<Expr> Needed(Expr test) =>
        test switch
        {
            SetComparison { Other: NodePlan other } both => [both.Set, other],
            SetComparison { Other: Aggregate { Reduction: Reduction.SoleString } other } both => [both.Set, other.Set],
            SetComparison { Operator: Operator.NotEqual } one => [one.Set],
            SetComparison one => [one.Set, .. OrNaN(one.Other)],
            Comparison { Operator: not Operator.NotEqual } numbers => [.. OrNaN(numbers.Left), .. OrNaN(numbers.Right)],
            _ => [],
        };

    /// <summary>The sets that make the number NaN if they are empty.</summary>
    private static IEnumerable<Expr> OrNaN(Expr number) =>
        number switch
        {
            FirstNode { Property: Property.Number } first => [first.Set],
            Aggregate { Reduction: Reduction.Minimum or Reduction.Maximum } extreme => [extreme.Set],
            Arithmetic arithmetic => [.. OrNaN(arithmetic.Left), .. OrNaN(arithmetic.Right)],
            _ => [],
        };
}
