using XPathSql.Translator.Binding;

namespace XPathSql.Translator.Rewrites;

/// <summary>
/// Drops <c>.</c>, turns <c>//a</c> into one descendant step where no position depends on the parent, and moves a
/// filter's leading tests into the path that it filters.
/// </summary>
internal sealed class ShortenSteps : Rewrite
{
    public override Expr? Apply(Expr expression) =>
        expression switch
        {
            LocationPath path => Shorten(path),
            Filter { Predicates: [{ IsPositional: false }, ..] } filter => Absorb(filter),
            Union union when union.Sets.Any(set => set is Union) => new Union(
                [.. union.Sets.SelectMany(set => set is Union inner ? inner.Sets : [set])]
            ),
            _ => null,
        };

    private static Expr Absorb(Filter filter)
    {
        Expr[] tests = [.. filter.Predicates.TakeWhile(predicate => !predicate.IsPositional)];
        var set = Filter.Where(filter.Set, Junction.Of(Operator.And, tests));
        return tests.Length == filter.Predicates.Count ? set : new Filter(set, [.. filter.Predicates.Skip(tests.Length)]);
    }

    private static Expr? Shorten(LocationPath path)
    {
        List<Step> steps = [];
        foreach (var step in path.Steps)
        {
            var anySelf = step.Axis == Axis.Self && step.Test == NodeTest.Any;
            if (anySelf && step.Predicates.Count == 0)
                continue;
            if (anySelf && !step.IsPositional && steps is [.., var filtered])
                steps[^1] = filtered with { Predicates = [.. filtered.Predicates, .. step.Predicates] };
            else if (
                steps is [.., { Axis: Axis.DescendantOrSelf, Predicates: [] } previous]
                && previous.Test == NodeTest.Any
                && !step.IsPositional
                && step.Axis is Axis.Child or Axis.Descendant or Axis.Self or Axis.DescendantOrSelf
            )
                steps[^1] = step with { Axis = step.Axis.IncludesSelf() ? Axis.DescendantOrSelf : Axis.Descendant };
            else
                steps.Add(step);
        }

        return steps.Count == path.Steps.Count ? null : LocationPath.From(path.Start, steps);
    }
}
