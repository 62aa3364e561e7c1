namespace XPathSql.Translator.Binding;

/// <summary>The implicit conversions of sections 3.4 and 4, made explicit.</summary>
internal static class Conversions
{
    public static Expr As(this Expr value, XPathType type) =>
        (value.Type, type) switch
        {
            _ when value.Type == type => value,
            _ when value is Compound compound => compound.Convert(type),
            (_, XPathType.String) when value is WrittenNumber written => written.Text,
            (_, XPathType.String) when value is Conditional choice && WrittenNumber.MayBe(choice) => new Conditional(
                choice.Test,
                choice.Then.As(type),
                choice.Otherwise.As(type)
            ),
            (XPathType.NodeSet, XPathType.Boolean) => new Exists(value),
            (XPathType.NodeSet, XPathType.Number) => new FirstNode(Property.Number, value),
            (XPathType.NodeSet, XPathType.String) => new FirstNode(Property.String, value),
            _ => new Conversion(type, value),
        };

    public static Expr Compare(Operator op, Expr left, Expr right)
    {
        if (right.Type == XPathType.NodeSet && (left.Type != XPathType.NodeSet || (left.IsInvariant && !right.IsInvariant)))
            (op, left, right) = (op.Mirrored(), right, left);
        if (left.Type != XPathType.NodeSet)
            return CompareScalars(op, left, right);

        return right.Type switch
        {
            XPathType.Boolean => CompareScalars(op, new Exists(left), right),
            XPathType.NodeSet => CompareSets(op, left, right),
            _ => new SetComparison(op, left, op.IsEquality() ? right : right.As(XPathType.Number)),
        };
    }

    /// <summary>The one value of a set that decides whether any of its values stands in the relation to another value.</summary>
    public static Aggregate Extreme(Operator op, Expr set) =>
        new(op is Operator.Less or Operator.LessOrEqual ? Reduction.Minimum : Reduction.Maximum, set);

    private static Expr CompareSets(Operator op, Expr left, Expr right) =>
        op switch
        {
            Operator.Equal => new SetComparison(op, left, right),
            Operator.NotEqual => new SetComparison(op, left, new Aggregate(Reduction.SoleString, right)),
            _ => new Comparison(op, Extreme(op, left), Extreme(op.Mirrored(), right)),
        };

    private static Comparison CompareScalars(Operator op, Expr left, Expr right)
    {
        bool Either(XPathType type) => left.Type == type || right.Type == type;
        var type =
            !op.IsEquality() ? XPathType.Number
            : Either(XPathType.Boolean) ? XPathType.Boolean
            : Either(XPathType.Number) ? XPathType.Number
            : XPathType.String;
        return new(op, left.As(type), right.As(type));
    }
}
