namespace XPathSql.Translator.Binding;

/// <summary>
/// A comparison of the context node's value with a constant or slot, or equality with any of several of one type.
/// </summary>
internal sealed record ValueTest(Operator Operator, IReadOnlyList<Expr> Constants)
{
    public static ValueTest? Of(Expr predicate)
    {
        if (
            predicate is Comparison
            {
                Left: FirstNode { Set: IContext, Property: Property.String or Property.Number },
                Right: StringConstant or NumberConstant or Slot,
            } comparison
        )
            return new(comparison.Operator, [comparison.Right]);
        if (predicate is not Junction { Operator: Operator.Or } alternatives)
            return null;

        List<Expr> constants = [];
        foreach (var alternative in alternatives.Operands)
        {
            if (
                Of(alternative) is not { Operator: Operator.Equal } test
                || (constants is [var first, ..] && first.Type != test.Constants[0].Type)
            )
                return null;
            constants.AddRange(test.Constants);
        }

        return new(Operator.Equal, constants);
    }
}
