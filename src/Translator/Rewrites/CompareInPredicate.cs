using XPathSql.Translator.Binding;

namespace XPathSql.Translator.Rewrites;

/// <summary>Turns <c>a/b = 1</c> into <c>a/b[. = 1]</c>, the one form that later rules and the value index look for.</summary>
internal sealed class CompareInPredicate : Rewrite
{
    public override Expr? Apply(Expr expression) =>
        expression switch
        {
            SetComparison { Set: ContextNode, Other.Type: not XPathType.NodeSet } comparison => OfContext(comparison),
            SetComparison { Other: { IsInvariant: true, Type: not XPathType.NodeSet } } comparison => new Exists(
                Filter.Where(comparison.Set, OfContext(comparison))
            ),
            _ => null,
        };

    private static Comparison OfContext(SetComparison comparison) =>
        new(comparison.Operator, new ContextNode().As(comparison.Other.Type), comparison.Other);
}
