using XPathSql.Translator.Binding;
using XPathSql.Translator.Logical;

namespace XPathSql.Translator.Optimizer.Joins;

/// <summary>An alternative for a part of a plan. The <see cref="JoinSearch"/> uses it where it is the cheapest.</summary>
internal abstract class Strategy : Rule
{
    public static readonly IReadOnlyList<Strategy> All =
    [
        new StartFromValue(),
        new StartFromBranch(),
        new StartFromAnyNode(),
        new StartFromText(),
        new ProbeValue(),
        new HashJoin(),
        new GroupCounts(),
        new MergeInOrder(),
        new CompareWithFrontier(),
        new PositionAsTest(),
    ];

    /// <summary>Another way to find the input's nodes that pass the test.</summary>
    public virtual NodePlan? Select(NodePlan input, Expr test, JoinSearch search) => null;

    /// <summary>Another way to test one node.</summary>
    public virtual Expr? Test(Expr test, JoinSearch search) => null;

    /// <summary>Another logical plan for the same nodes, which is then searched in its turn.</summary>
    public virtual NodePlan? Restate(NodePlan plan, JoinSearch search) => null;
}
