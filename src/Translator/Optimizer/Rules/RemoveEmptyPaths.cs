using XPathSql.Translator.Binding;
using XPathSql.Translator.Logical;

namespace XPathSql.Translator.Optimizer.Rules;

/// <summary>Drops what the summary, or the kinds of node, show to be empty.</summary>
internal sealed class RemoveEmptyPaths : PlanRule
{
    public override Expr? Apply(Site site) =>
        site.Expression switch
        {
            NodePlan { Holds.IsEmpty: true } and not NoNodes => new NoNodes(),
            UnaryPlan { Input: NoNodes } => new NoNodes(),
            Concatenation union when union.Branches.Any(branch => branch is NoNodes) => Concatenation.Of(
                [.. union.Branches.Where(branch => branch is not NoNodes)]
            ),
            Exists { Set: NoNodes } or SetComparison { Set: NoNodes } or SetComparison { Other: NoNodes } => new BooleanConstant(
                false
            ),
            _ => null,
        };
}
