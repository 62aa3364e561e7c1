using XPathSql.Translator.Binding;

namespace XPathSql.Translator.Rewrites;

/// <summary>
/// A relative path such as <c>../*[p]</c> reaches the same nodes from many contexts, and nesting such paths would test
/// them exponentially often. Where <c>p</c> itself holds such a path, it is evaluated once for each node.
/// </summary>
internal sealed class MemoizeSharedTests : Rewrite
{
    public override Expr? Apply(Expr expression)
    {
        if (expression.IsInvariant)
            return null;
        var shared = expression is LocationPath { Start: not ContextNode };
        return expression.MapSteps(step =>
        {
            shared |= !step.Axis.IsInjective();
            if (!shared || !step.Predicates.Any(IsWorthwhile) || Candidates(step) is not { } candidates)
                return null;
            Expr Memoize(Expr test) => IsWorthwhile(test) ? new Member(Filter.Where(candidates, test)) : test;
            return step with { Predicates = [.. step.Predicates.Select(Memoize)] };
        });
    }

    /// <summary>Every node in the document that the step could reach.</summary>
    private static LocationPath? Candidates(Step step) =>
        step.Arrival switch
        {
            { Kinds: Kinds.Attribute } test => new(
                new RootNode(),
                [new(Axis.Descendant, new(Kinds.Element)), new(Axis.Attribute, test)]
            ),
            var test when test.Kinds.Meets(Kinds.Attribute | Kinds.Namespace) => null,
            var test => new(new RootNode(), [new(Axis.DescendantOrSelf, test)]),
        };

    private static bool IsWorthwhile(Expr test) => !test.IsPositional && !test.NeedsOutside && HoldsSharedTest(test);

    private static bool HoldsSharedTest(Expr expression)
    {
        if (expression.IsInvariant)
            return false;
        if (expression is Member || (expression is LocationPath path && SharedTests(path).Any(Navigates)))
            return true;
        return expression.AnyOperand(HoldsSharedTest);
    }

    private static IEnumerable<Expr> SharedTests(LocationPath path) =>
        path.Steps.SkipWhile(step => step.Axis.IsInjective() && path.Start is ContextNode).SelectMany(step => step.Predicates);

    /// <summary>Tests that look only at a node and its children are cheap enough to repeat.</summary>
    private static bool Navigates(Expr expression) =>
        !expression.IsInvariant
        && (
            (
                expression is LocationPath path
                && (path.Start is not ContextNode || path.Steps.Any(step => !step.Axis.IsInjective()))
            ) || expression.AnyOperand(Navigates)
        );
}
