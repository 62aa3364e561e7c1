using XPathSql.Translator.Binding;

namespace XPathSql.Translator.Rewrites;

/// <summary>A rule that replaces an expression with an equivalent one.</summary>
internal abstract class Rewrite : Rule
{
    /// <summary>The replacement for an expression whose operands are already rewritten, or null to keep it.</summary>
    public abstract Expr? Apply(Expr expression);
}

internal static class Rewriter
{
    /// <summary>The rules that hold for every schema, in the order in which they run.</summary>
    public static readonly IReadOnlyList<Rewrite> Rules =
    [
        new FoldConstants(),
        new ShortenSteps(),
        new CompareInPredicate(),
        new MergeAlternatives(),
        new StopCountingEarly(),
        new SplitConjunctions(),
        new NameAsNodeTest(),
        new ShortenSteps(),
        new CompareWithExtreme(),
        new MemoizeSharedTests(),
    ];

    /// <summary>Runs each rule once over the whole tree, from the leaves up, and records those that change it.</summary>
    public static Expr Apply(Expr expression, IEnumerable<Rewrite> rules, List<string> fired)
    {
        foreach (var rule in rules)
        {
            Expr Visit(Expr current)
            {
                ExpressionLimits.CheckStack();
                current = current.MapOperands(Visit);
                if (rule.Apply(current) is not { } replacement)
                    return current;
                if (!fired.Contains(rule.Name))
                    fired.Add(rule.Name);
                return replacement;
            }

            expression = Visit(expression);
        }

        return expression;
    }
}
