using System.Diagnostics;
using XPathSql.Translator.Binding;
using XPathSql.Translator.Sql;
using static XPathSql.Translator.Sql.Terms;

namespace XPathSql.Translator.Planning;

/// <summary>Number expressions. NULL is NaN, and a value may have an integer type until arithmetic needs a real.</summary>
internal sealed partial class Planner
{
    /// <summary>Sums of numbers this small stay within 32 bits, whatever the depth.</summary>
    private const int LargestWhole = 1_000_000;

    public SqlExpr Number(Expr expression, Focus focus) =>
        Once(expression, focus, Number)
        ?? expression switch
        {
            NumberConstant or Slot => Constant(expression),
            ContextPosition => focus.Position ?? throw new UnreachableException(),
            ContextSize => focus.Size ?? throw new UnreachableException(),
            Arithmetic arithmetic => Calculate(arithmetic, focus),
            Conversion { Operand.Type: XPathType.Boolean } conversion => If(Condition(conversion.Operand, focus), 1, 0),
            Conversion conversion => Functions.ToNumber(String(conversion.Operand, focus)),
            Call { Function: Function.StringLength, Arguments: [var text] } => Fn("length", String(text, focus)),
            Call { Function: Function.Negate, Arguments: [var operand] } => Real(operand, focus) * new SqlReal(-1, false),
            Call { Function: Function.Floor, Arguments: [var operand] } => Fn("floor", Real(operand, focus)),
            Call { Function: Function.Ceiling, Arguments: [var operand] } => Fn("ceil", Real(operand, focus)),
            Call { Function: Function.Round, Arguments: [var operand] } => Rounded(operand, focus),
            FirstNode { Property: Property.Number } first => OfFirst(first.Set, focus, SignedValue) ?? new SqlNull(SqlType.Real),
            FirstNode first => OfFirst(first.Set, focus, stream =>
                first.Property == Property.Start ? stream.Node.Id : stream.Node.End
            ) ?? new SqlNull(SqlType.Integer),
            Frontier frontier => Locate(frontier, focus),
            Aggregate aggregate => Reduce(aggregate, focus),
            _ => throw new UnreachableException(),
        };

    /// <summary>A constant or a slot, of either type.</summary>
    public static SqlExpr Constant(Expr constant) =>
        constant switch
        {
            Slot slot => new SqlSlot(slot.Index, slot.Type == XPathType.String ? SqlType.Text : SqlType.Real),
            StringConstant text => Parameter(text.Value),
            NumberConstant number => Constant(number),
            _ => throw new UnreachableException(),
        };

    private static SqlExpr Constant(NumberConstant constant) =>
        constant.Value switch
        {
            double.NaN => new SqlNull(SqlType.Real),
            _ when IsWhole(constant) => new SqlInteger((long)constant.Value),

            // SQLite does not read every decimal as the nearest double, so a fraction is bound too.
            _ => new SqlReal(constant.Value, constant.IsBound || (double.IsFinite(constant.Value) && constant.Value != 0)),
        };

    /// <summary>The number is sure to be a small integer, and not -0, so plain integer SQL is exact.</summary>
    private static bool IsWhole(Expr number) =>
        number switch
        {
            NumberConstant { IsBound: false, Value: var value } => double.IsInteger(value)
                && Math.Abs(value) <= LargestWhole
                && (value != 0 || !double.IsNegative(value)),
            Arithmetic { Operator: Operator.Add or Operator.Subtract } sum => IsWhole(sum.Right) && IsWhole(sum.Left),
            Arithmetic { Operator: Operator.Modulo, Right: NumberConstant { Value: > 0 } } rest => IsCount(rest.Left)
                && IsWhole(rest.Right),
            _ => IsCount(number),
        };

    private static bool IsCount(Expr number) =>
        number
            is ContextPosition
                or ContextSize
                or Aggregate { Reduction: Reduction.Count }
                or Call { Function: Function.StringLength }
                or Conversion { Operand.Type: XPathType.Boolean };

    public SqlExpr Real(Expr expression, Focus focus) =>
        Number(expression, focus) switch
        {
            SqlInteger whole => new SqlReal(whole.Value, IsParameter: false),
            var value when value is SqlConstant || (expression is Arithmetic or Call && !IsWhole(expression)) => value,
            var value => new SqlCast(value, SqlType.Real),
        };

    private SqlExpr Rounded(Expr number, Focus focus) =>
        number switch
        {
            NumberConstant constant => Real(constant with { Value = XPathNumber.Round(constant.Value) }, focus),
            _ when IsWhole(number) => Real(number, focus),
            _ => Functions.Round(Real(number, focus)),
        };

    private SqlExpr Calculate(Arithmetic arithmetic, Focus focus)
    {
        var (op, left, right) = arithmetic;
        var symbol = op switch
        {
            Operator.Add => "+",
            Operator.Subtract => "-",
            Operator.Multiply => "*",
            Operator.Divide => "/",
            Operator.Modulo => "%",
            _ => throw new UnreachableException(),
        };
        if (IsWhole(arithmetic))
            return new SqlBinary(symbol, Number(left, focus), Number(right, focus));
        var cannotFail =
            IsWhole(left)
            && IsWhole(right)
            && (op == Operator.Multiply || (op == Operator.Divide && right is NumberConstant { Value: not 0 }));
        return cannotFail
            ? new SqlBinary(symbol, Real(left, focus), Real(right, focus))
            : Functions.Arithmetic(op, Real(left, focus), Real(right, focus));
    }

    /// <summary>A node's number for comparing or summing, where the sign of a zero makes no difference.</summary>
    public SqlExpr NumberValue(NodeStream stream) => OrFromText(stream, stream.Node[Field.Number]);

    private SqlExpr SignedValue(NodeStream stream) => OrFromText(stream, Functions.StoredNumber(stream.Node));

    private SqlExpr OrFromText(NodeStream stream, SqlExpr stored) =>
        Navigation.MayLackValue(stream.Type)
            ? If(stream.Node[Field.Value].IsNull(), Functions.ToNumber(TextBelow(stream)), stored)
            : stored;

    private SqlExpr Compared(Expr operand, Focus focus) =>
        operand is FirstNode { Property: Property.Number } first
            ? Once(first, focus, Compared) ?? OfFirst(first.Set, focus, NumberValue) ?? new SqlNull(SqlType.Real)
            : Scalar(operand, focus);

    private SqlExpr Locate(Frontier frontier, Focus focus)
    {
        // Nodes that do not nest end in the order in which they start.
        var (last, rank, set) = frontier;
        var inOrder = last || (set is LocationPath { Start: RootNode } path && !Paths.Route(Paths.Root, path.Steps)[^1].MayNest);
        var nodes = Distinct(
            Nodes(
                set,
                focus,
                inOrder
                    ? new()
                    {
                        Ordered = true,
                        Descending = last,
                        Few = true,
                        First = rank,
                    }
                    : default
            )
        );
        if (nodes.Type.IsEmpty)
            return new SqlNull(SqlType.Integer);
        var place = last ? nodes.Node.Id : nodes.Node.End;
        var order = inOrder ? nodes.Order(last) : [new(place)];
        return new SqlScalar(
            nodes.Rows.Select(place) with
            {
                OrderBy = order,
                Limit = 1,
                Offset = rank > 1 ? new SqlInteger(rank - 1) : null,
            }
        );
    }

    /// <summary>A node's path says how many ancestors of any name it has.</summary>
    private SqlExpr? CountAbove(Expr set, Focus focus)
    {
        if (
            set
                is not LocationPath
                {
                    Start: ContextNode,
                    Steps: [{ Axis: Axis.Ancestor or Axis.AncestorOrSelf, Predicates: [] } step]
                }
            || focus.Node is not { Type.Paths: [_, ..] paths } node
            || node.Kinds.Meets(Kinds.Text)
            || !scope.Apply("decide-by-path")
        )
            return null;
        var byCount = paths.GroupBy(path =>
            (step.Axis.IncludesSelf() ? path.Ancestors.Prepend(path) : path.Ancestors).Count(each => each.Passes(step.Test))
        );
        return new SqlCase(
            null,
            [.. byCount.Select(group => (node[Field.Path].In(PlanScope.Ids(group)), (SqlExpr)group.Key))],
            null
        );
    }

    private SqlExpr Reduce(Aggregate aggregate, Focus focus)
    {
        var (reduction, set) = aggregate;
        if (reduction == Reduction.Count && CountAbove(set, focus) is { } depth)
            return depth;

        var counts = reduction is Reduction.Count or Reduction.Sum;
        var nodes = Nodes(set, focus, new Demand { Ordered = reduction == Reduction.Sum, RepeatsAreHarmless = !counts });
        if (nodes.Type.IsEmpty)
            return counts ? 0 : new SqlNull(aggregate.Type == XPathType.String ? SqlType.Text : SqlType.Real);
        if (counts)
            nodes = Distinct(nodes);
        if (reduction == Reduction.Count)
        {
            var counted = new SqlScalar(nodes.Rows.Select(CountRows));
            return Census(set, focus.Document) is { } stored ? Fn("coalesce", stored, counted) : counted;
        }

        var value = reduction == Reduction.SoleString ? StringValue(nodes) : NumberValue(nodes);

        // An aggregate over outer columns alone would belong to the outer query.
        if (reduction == Reduction.Sum)
            value = Sorted(nodes, value);
        else if (
            scope.Dialect.WalksIndexForExtremes
            || nodes.IsSingle
            || nodes.Rows.Width == 0
            || (reduction == Reduction.SoleString && value is not SqlColumn)
        )
            value = Sorted(nodes.Rows, value, []);
        return new SqlScalar(
            nodes.Rows.Select(
                reduction switch
                {
                    Reduction.Sum => Functions.Sum(value),
                    Reduction.Maximum => Fn("max", value),
                    Reduction.SoleString => If(Fn("min", value) < Fn("max", value), Functions.Character(1), Fn("min", value)),
                    Reduction.Minimum => Fn("min", value),
                    _ => throw new UnreachableException(),
                }
            )
        );
    }
}
