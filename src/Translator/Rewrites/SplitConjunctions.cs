using XPathSql.Translator.Binding;

namespace XPathSql.Translator.Rewrites;

/// <summary>
/// Turns <c>[p and q]</c> into <c>[p][q]</c>, so that each test can be planned by itself. Tests of position stay
/// together and go first, where they still count the same nodes.
/// </summary>
internal sealed class SplitConjunctions : Rewrite
{
    public override Expr? Apply(Expr expression) =>
        expression.MapSteps(step =>
            step.Predicates.SelectMany(Split).ToList() is var split && split.Count > step.Predicates.Count
                ? step with
                {
                    Predicates = split,
                }
                : null
        );

    private static IEnumerable<Expr> Split(Expr predicate)
    {
        if (predicate is not Junction { Operator: Operator.And } all)
            return [predicate];
        Expr[] positional = [.. all.Operands.Where(operand => operand.IsPositional)];
        var rest = all.Operands.Where(operand => !operand.IsPositional).SelectMany(Split);
        return positional.Length > 1 ? [new Junction(Operator.And, positional), .. rest] : [.. positional, .. rest];
    }
}
