using System.Diagnostics;
using XPathSql.Translator.Backend;
using XPathSql.Translator.Binding;
using XPathSql.Translator.Logical;
using XPathSql.Translator.Physical;
using XPathSql.Translator.Sql;
using static XPathSql.Translator.Sql.Terms;

namespace XPathSql.Translator.Lowering;

/// <summary>Boolean expressions, as conditions for which NULL means false.</summary>
internal sealed class ConditionLowering(Lowerer lowerer) : LowererPart(lowerer)
{
    public static SqlExpr Compare(Operator op, SqlExpr left, SqlExpr right, bool mayBeNaN = false) =>
        op switch
        {
            Operator.Equal => left.Is(right),
            Operator.NotEqual => mayBeNaN ? Negate(left.Is(right)) : left.IsNot(right),
            Operator.Less => left < right,
            Operator.LessOrEqual => left <= right,
            Operator.Greater => left > right,
            Operator.GreaterOrEqual => left >= right,
            _ => throw new UnreachableException(),
        };

    public SqlExpr Lower(Expr expression, Focus focus) =>
        expression switch
        {
            BooleanConstant constant => new SqlBoolean(constant.Value),
            Not not => Negate(Whole.Condition(not.Operand, focus)),
            Junction { Operator: Operator.And } all => All(all.Operands.Select(operand => Whole.Condition(operand, focus))),
            Junction any => Any(any.Operands.Select(operand => Whole.Condition(operand, focus))),
            InList list => Whole.Compared(list.Value, focus).In(list.Constants.Select(NumberLowering.Constant)),
            HasMixedContent test => Whole.Nodes(test.Node, focus, default).Node[Field.Value].IsNull(),
            PathTest test => Whole.Nodes(test.Node, focus, default).Node[Field.Path].In(PlanScope.Ids(test.Paths)),
            Comparison
            {
                Left: FirstNode { Property: Property.String } first,
                Right: (StringConstant or Slot) and var text
            } comparison => Compare(
                comparison.Operator,
                Whole.Strings.Beginning(first, text, focus),
                NumberLowering.Constant(text)
            ),
            Comparison comparison => Compare(
                comparison.Operator,
                Whole.Compared(comparison.Left, focus),
                Whole.Compared(comparison.Right, focus),
                mayBeNaN: comparison.Left.Type == XPathType.Number && !(comparison.Left.IsWhole() && comparison.Right.IsWhole())
            ),
            SetComparison comparison => SomeValue(comparison, focus),
            Exists exists => AtLeast(exists, focus),
            Among among => Whole.Joins.IsAmong(among, focus),
            Conversion { Operand.Type: XPathType.Number } conversion => Whole.Number(conversion.Operand, focus).IsNot(0),
            Conversion conversion => Whole.String(conversion.Operand, focus).IsNot(Text("")),
            Call { Function: Function.Contains, Arguments: [var text, var part] } => Functions.Find(
                Whole.String(text, focus),
                Whole.String(part, focus)
            ) > 0,
            Call
            {
                Function: Function.StartsWith,
                Arguments: [FirstNode { Property: Property.String } first, (StringConstant or Slot) and var text]
            } => Functions.StartsWith(Whole.Strings.Beginning(first, text, focus), NumberLowering.Constant(text)),
            Call { Function: Function.StartsWith, Arguments: [var text, var part] } => Functions.StartsWith(
                Whole.String(text, focus),
                Whole.String(part, focus)
            ),
            Call { Function: Function.EndsWith, Arguments: [var text, var part] } => Functions.EndsWith(
                Whole.String(text, focus),
                Whole.String(part, focus)
            ),
            Call { Function: Function.Matches, Arguments: [var text, var pattern, var flags] } => Functions.Matches(
                Whole.String(text, focus),
                Whole.String(pattern, focus),
                Whole.String(flags, focus)
            ),
            _ => throw new UnreachableException(),
        };

    /// <summary>A few children or attributes of the context, as a rule.</summary>
    private static bool IsNear(Expr set) =>
        ((NodePlan)set).Pipeline.All(plan =>
            plan
                is ContextItem
                    or CurrentItem
                    or NamedItem
                    or Selection
                    or Restriction
                    or IStep { Axis: Axis.Child or Axis.Attribute }
                    or ForEach { Axis: Axis.Child }
        );

    private SqlExpr AtLeast(Exists exists, Focus focus)
    {
        var stream = Whole.Nodes(exists.Set, focus, Demand.Of(exists));
        return exists.Minimum == 1 ? HasRows(stream)
            : stream.IsSingle ? False
            : new SqlExists(stream.Rows.Select(1) with { Limit = 1, Offset = exists.Minimum - 1 });
    }

    private SqlExpr HasRows(NodeStream stream)
    {
        if (stream.Type.IsEmpty)
            return False;

        // Left bare, it would be made a join: by PostgreSQL in a bad order, by SQLite with a slow search for a good one.
        var select = stream.Rows.Select(1);
        return select.From.Count == 0
            ? All(select.Where)
            : new SqlExists(Scope.Dialect.DropsLimitInExists ? select with { Fenced = true } : select with { Limit = 1 });
    }

    private SqlExpr SomeValue(SetComparison comparison, Focus focus)
    {
        var (op, set, other) = comparison;
        var stream = Whole.Nodes(set, focus, Demand.Of(comparison));
        if (stream.Type.IsEmpty)
            return False;
        if (other.Type == XPathType.NodeSet)
            return ShareValue(stream, Whole.Nodes(other, focus, default), eitherIsNear: IsNear(set) || IsNear(other));
        var isNumber = other.Type == XPathType.Number;
        var value = isNumber ? Whole.Numbers.ValueOf(stream) : Whole.Strings.ValueOf(stream);
        stream.Rows.Where(Compare(op, value, Whole.Compared(other, focus), mayBeNaN: isNumber));
        return HasRows(stream);
    }

    private SqlExpr ShareValue(NodeStream left, NodeStream right, bool eitherIsNear)
    {
        if (right.Type.IsEmpty)
            return False;
        if (!left.IsSingle && (right.IsSingle || right.Type.Count < left.Type.Count))
            (left, right) = (right, left);
        var (value, other) = (Whole.Strings.ValueOf(left), Whole.Strings.ValueOf(right));
        if (!eitherIsNear && !left.IsSingle)
            return new SqlExists(new SqlCompound("INTERSECT", [left.Rows.Select(value), right.Rows.Select(other)]));

        if (value is not (SqlColumn or SqlConstant))
            value = left.Rows.Fence("wanted").Export(value, "value");
        right.Rows.Where(other.Is(value));
        left.Rows.Where(HasRows(right));
        return HasRows(left);
    }
}
