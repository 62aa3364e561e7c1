using XPathSql.Translator.Binding;

namespace XPathSql.Translator.Rewrites;

/// <summary>
/// Replaces a search of the document by a comparison with one value, which is found once. A node has a <c>following::a</c> if it
/// ends before the last <c>a</c> starts. A number is below some price if it is below the highest price.
/// </summary>
internal sealed class CompareWithExtreme : Rewrite
{
    public override Expr? Apply(Expr expression) =>
        expression switch
        {
            Exists { Set: LocationPath { IsInvariant: false } path } exists
                when exists.Minimum == 1 || path is { Start: ContextNode, Steps.Count: 1 } => OfOrder(path, exists.Minimum),
            SetComparison { Set.IsInvariant: true, Other.IsInvariant: false } comparison when !comparison.Operator.IsEquality() =>
                new Comparison(comparison.Operator, Conversions.Extreme(comparison.Operator, comparison.Set), comparison.Other),
            SetComparison { Operator: Operator.NotEqual, Set.IsInvariant: true, Other.Type: XPathType.String } comparison
                when comparison.Other is not Aggregate => new Comparison(
                Operator.NotEqual,
                new Aggregate(Reduction.SoleString, comparison.Set),
                comparison.Other
            ),
            _ => null,
        };

    private static Expr? OfOrder(LocationPath path, long minimum)
    {
        var index = path.Steps.ToList().FindIndex(step => step.Axis is Axis.Following or Axis.Preceding && !step.IsPositional);
        if (index < 0)
            return null;

        var step = path.Steps[index];
        var wanted = LocationPath.From(new RootNode(), [step with { Axis = Axis.Descendant }]);
        if (index < path.Steps.Count - 1)
            wanted = Filter.Where(wanted, new Exists(new LocationPath(new ContextNode(), [.. path.Steps.Skip(index + 1)])));
        var test = Frontier.Compare(new ContextNode(), before: step.Axis == Axis.Following, minimum, wanted);
        var origin = LocationPath.From(path.Start, [.. path.Steps.Take(index)]);
        return origin is ContextNode ? test : new Exists(Filter.Where(origin, test));
    }
}
