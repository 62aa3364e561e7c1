namespace XPathSql.Translator.Binding;

/// <summary>
/// A predicate that keeps a fixed run of positions: it passes over <paramref name="Skip"/> nodes from the start or the
/// end of the axis, and keeps <paramref name="Count"/>, or all the rest when that is null.
/// </summary>
internal sealed record PositionRange(bool FromEnd, long Skip, long? Count, bool IsBound = false)
{
    private const double Beyond = 1e15;

    public static PositionRange? Of(Expr predicate) =>
        predicate switch
        {
            Comparison { Left: ContextPosition } test => Of(test.Operator, test.Right),
            Comparison { Right: ContextPosition } test => Of(test.Operator.Mirrored(), test.Left),
            Junction { Operator: Operator.And } all => all.Operands.Select(Of).Aggregate(Intersect),
            _ => null,
        };

    private static PositionRange? Of(Operator op, Expr bound) =>
        bound switch
        {
            NumberConstant constant => Of(op, constant.Value, fromEnd: false, constant.IsBound),
            ContextSize => Of(op.Mirrored(), 1, fromEnd: true, isBound: false),
            Arithmetic { Operator: Operator.Subtract, Left: ContextSize, Right: NumberConstant back }
                when double.IsInteger(back.Value) && Math.Abs(back.Value) < Beyond => Of(
                op.Mirrored(),
                back.Value + 1,
                fromEnd: true,
                back.IsBound
            ),
            _ => null,
        };

    private static PositionRange? Of(Operator op, double bound, bool fromEnd, bool isBound)
    {
        if (double.IsNaN(bound) || (op == Operator.NotEqual && bound != 1))
            return null;
        bound = Math.Clamp(bound, -1, Beyond);
        var (floor, ceiling) = ((long)Math.Floor(bound), (long)Math.Ceiling(bound));
        (long First, long? Last) run = op switch
        {
            Operator.Equal => (ceiling, floor),
            Operator.Less => (1, ceiling - 1),
            Operator.LessOrEqual => (1, floor),
            Operator.Greater or Operator.NotEqual => (floor + 1, null),
            _ => (ceiling, null),
        };
        return Between(fromEnd, Math.Max(run.First, 1) - 1, run.Last, isBound);
    }

    private static PositionRange? Intersect(PositionRange? left, PositionRange? right) =>
        left is null || right is null || left.FromEnd != right.FromEnd
            ? null
            : Between(
                left.FromEnd,
                Math.Max(left.Skip, right.Skip),
                new[] { left.Skip + left.Count, right.Skip + right.Count }.Min(),
                left.IsBound || right.IsBound
            );

    private static PositionRange Between(bool fromEnd, long skip, long? last, bool isBound) =>
        new(fromEnd, skip, last is { } end ? Math.Max(end - skip, 0) : null, isBound);
}
