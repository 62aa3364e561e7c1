namespace XPathSql.Translator.Binding;

/// <summary>
/// Comparisons of any two values. As with node-sets, it is enough that one pair of items stands in the relation.
/// </summary>
internal static class Comparisons
{
    public static Expr Of(Operator op, Expr left, Expr right)
    {
        ExpressionLimits.CheckStack();
        return (left, right) switch
        {
            (not Compound, not Compound) => Conversions.Compare(op, left, right),
            (Choice { IsNaNOtherwise: true } number, { Type: not XPathType.Boolean }) when op != Operator.NotEqual => Of(
                op,
                number.Then,
                right
            ),
            (Choice choice, _) => choice.Select(branch => Of(op, branch, right)),
            (Sequence, { Type: XPathType.Boolean }) => Conversions.Compare(op, left.As(XPathType.Boolean), right),
            (Sequence { IsInvariant: true }, { Type: XPathType.NodeSet, IsInvariant: false }) => Of(
                op.Mirrored(),
                Sequence.OfNodes(right),
                left
            ),
            (Sequence list, { Type: XPathType.Number or XPathType.String }) => WithEach(op, list, right),
            (Sequence list, not Choice) => Scopes.Carry(right, other => Lists.Any(list, OfItem(op, list.Item, other)), list),
            (Date date, ContextNode) => Dates.Compare(op, date, right.As(XPathType.String)),
            (Date, { Type: XPathType.NodeSet }) => Of(op.Mirrored(), Sequence.OfNodes(right), left),
            (Date date, not (Choice or Sequence)) => Dates.Compare(op, date, right),
            _ => Of(op.Mirrored(), right, left),
        };
    }

    private static Expr WithEach(Operator op, Sequence list, Expr scalar) =>
        Scopes.Share(scalar, other => Lists.Any(list, Of(op, list.Item, other)), list);

    /// <summary>
    /// Compares one item. A boolean item does not convert the whole other side to a boolean, as a lone one would.
    /// </summary>
    private static Expr OfItem(Operator op, Expr item, Expr other) =>
        item.Type == XPathType.Boolean && other is not Date
            ? WithEach(op.Mirrored(), other as Sequence ?? Sequence.OfNodes(other), item)
            : Of(op, item, other);
}
