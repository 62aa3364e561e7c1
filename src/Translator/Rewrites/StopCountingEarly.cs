using XPathSql.Translator.Binding;

namespace XPathSql.Translator.Rewrites;

/// <summary>
/// <c>count(a) &gt; 2</c> and the test <c>[a[3]]</c> both ask only whether there are three nodes, in any order.
/// </summary>
internal sealed class StopCountingEarly : Rewrite
{
    public override Expr? Apply(Expr expression) =>
        expression switch
        {
            Comparison
            {
                Left: Aggregate { Reduction: Reduction.Count } count,
                Right: NumberConstant { IsBound: false } bound
            } test when bound.Value is >= 0 and < int.MaxValue => OfCount(test.Operator, count.Set, bound.Value),
            Exists { Minimum: 1, Set: LocationPath { Steps: [.., { Predicates: [.., var last] } step] } path }
                when PositionRange.Of(last) is { Count: not 0 } range => OfPosition(path, step, range.Skip + 1),
            _ => null,
        };

    private static Expr? OfCount(Operator op, Expr set, double bound) =>
        op switch
        {
            Operator.Greater => new Exists(set, (long)bound + 1),
            Operator.GreaterOrEqual when bound > 0 => new Exists(set, (long)Math.Ceiling(bound)),
            Operator.LessOrEqual => new Not(new Exists(set, (long)bound + 1)),
            Operator.Less when bound > 0 => new Not(new Exists(set, (long)Math.Ceiling(bound))),
            Operator.Equal when bound == 0 => new Not(new Exists(set)),
            Operator.NotEqual when bound == 0 => new Exists(set),
            _ => null,
        };

    private static Exists OfPosition(LocationPath path, Step last, long minimum)
    {
        var origin = LocationPath.From(path.Start, [.. path.Steps.SkipLast(1)]);
        var step = last with { Predicates = [.. last.Predicates.SkipLast(1)] };
        return minimum == 1 || origin is ContextNode
            ? new Exists(LocationPath.From(origin, step), minimum)
            : new Exists(Filter.Where(origin, new Exists(LocationPath.From(new ContextNode(), step), minimum)));
    }
}
