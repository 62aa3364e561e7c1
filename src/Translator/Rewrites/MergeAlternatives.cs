using XPathSql.Translator.Binding;
using XPathSql.Translator.Statements;

namespace XPathSql.Translator.Rewrites;

/// <summary>Turns <c>a[p] or a[q]</c> into <c>a[p or q]</c>, so that a list of wanted values visits each node once.</summary>
internal sealed class MergeAlternatives : Rewrite
{
    public override Expr? Apply(Expr expression)
    {
        if (expression is not Junction { Operator: Operator.Or } alternatives)
            return null;
        var groups = alternatives
            .Operands.Select((operand, index) => (operand, index))
            .GroupBy(each => RouteOf(each.operand) ?? (object)each.index, each => each.operand)
            .ToList();
        if (groups.Count == alternatives.Operands.Count)
            return null;
        return Junction.Of(Operator.Or, [.. groups.Select(group => group.Count() == 1 ? group.First() : Merge([.. group]))]);
    }

    /// <summary>A key that is equal for paths which differ only in their one, final predicate.</summary>
    private static object? RouteOf(Expr operand) =>
        operand is Exists { Minimum: 1, Set: LocationPath { Start: ContextNode or RootNode } path }
        && path.Steps[^1].Predicates is [{ IsPositional: false }]
        && path.Steps.SkipLast(1).All(step => step.Predicates.Count == 0)
            ? path.Steps.Aggregate((object)path.Start, (route, step) => (route, step.Axis, step.Test))
            : null;

    private static Exists Merge(Expr[] operands)
    {
        LocationPath[] paths = [.. operands.Select(operand => (LocationPath)((Exists)operand).Set)];
        Junction test = new(Operator.Or, [.. paths.Select(path => path.Steps[^1].Predicates[0])]);
        var (start, steps) = paths[0];
        return new(new LocationPath(start, [.. steps.SkipLast(1), steps[^1] with { Predicates = [test] }]));
    }
}
