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
    public SqlExpr Lower(Expr expression, Focus focus) =>
        expression switch
        {
            BooleanConstant constant => new SqlBoolean(constant.Value),
            Not not => Negate(Lowerer.Condition(not.Operand, focus)),
            Junction { Operator: Operator.And } all => All(all.Operands.Select(operand => Lowerer.Condition(operand, focus))),
            Junction any => Any(any.Operands.Select(operand => Lowerer.Condition(operand, focus))),
            InList list => Lowerer.Compared(list.Value, focus).In(list.Constants.Select(Constants.ToSql)),
            HasMixedContent test => Lowerer.Nodes(test.Node, focus, default).Node[Field.Value].IsNull(),
            PathTest test => Lowerer.Nodes(test.Node, focus, default).Node[Field.Path].In(PlanScope.Ids(test.Paths)),
            Comparison
            {
                Left: FirstNode { Property: Property.String } first,
                Right: (StringConstant or Slot) and var text
            } comparison => Compare(comparison.Operator, Lowerer.Strings.Beginning(first, text, focus), Constants.ToSql(text)),
            Comparison comparison => Compare(
                comparison.Operator,
                Lowerer.Compared(comparison.Left, focus),
                Lowerer.Compared(comparison.Right, focus),
                mayBeNaN: comparison.Left.Type == XPathType.Number
                    && !(comparison.Left.IsSmallInteger() && comparison.Right.IsSmallInteger())
            ),
            SetComparison comparison => SomeValue(comparison, focus),
            Exists exists => AtLeast(exists, focus),
            Among among => Lowerer.Joins.IsAmong(among, focus),
            Conversion { Operand.Type: XPathType.Number } conversion => Lowerer.Number(conversion.Operand, focus).IsNot(0),
            Conversion conversion => Lowerer.String(conversion.Operand, focus).IsNot(Text("")),
            Call { Function: Function.Contains, Arguments: [var text, var part] } => Functions.Find(
                Lowerer.String(text, focus),
                Lowerer.String(part, focus)
            ) > 0,
            Call
            {
                Function: Function.StartsWith,
                Arguments: [FirstNode { Property: Property.String } first, (StringConstant or Slot) and var text]
            } => Functions.StartsWith(Lowerer.Strings.Beginning(first, text, focus), Constants.ToSql(text)),
            Call { Function: Function.StartsWith, Arguments: [var text, var part] } => Functions.StartsWith(
                Lowerer.String(text, focus),
                Lowerer.String(part, focus)
            ),
            Call { Function: Function.EndsWith, Arguments: [var text, var part] } => Functions.EndsWith(
                Lowerer.String(text, focus),
                Lowerer.String(part, focus)
            ),
            Call { Function: Function.Matches, Arguments: [var text, var pattern, var flags] } => Functions.Matches(
                Lowerer.String(text, focus),
                Lowerer.String(pattern, focus),
                Lowerer.String(flags, focus)
            ),
            _ => throw new UnreachableException(),
        };

    private static SqlExpr Compare(Operator op, SqlExpr left, SqlExpr right, bool mayBeNaN = false) =>
        op == Operator.NotEqual && mayBeNaN ? Negate(left.Is(right)) : Binary(op, left, right);

    /// <summary>Whether the set is only children or attributes of the context, and so is usually small.</summary>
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
        var stream = Lowerer.Nodes(exists.Set, focus, Demand.Of(exists));
        return exists.Minimum == 1 ? HasRows(stream)
            : stream.IsSingle ? False
            : new SqlExists(stream.Rows.Select(1) with { Limit = 1, Offset = exists.Minimum - 1 });
    }

    private SqlExpr HasRows(NodeStream stream)
    {
        if (stream.Type.IsEmpty)
            return False;

        // Both databases would turn a bare EXISTS into a join. PostgreSQL picks a bad order, and SQLite plans slowly.
        var select = stream.Rows.Select(1);
        return select.From.Count == 0
            ? All(select.Where)
            : new SqlExists(Scope.Dialect.DropsLimitInExists ? select with { Fenced = true } : select with { Limit = 1 });
    }

    private SqlExpr SomeValue(SetComparison comparison, Focus focus)
    {
        var (op, set, other) = comparison;
        var stream = Lowerer.Nodes(set, focus, Demand.Of(comparison));
        if (stream.Type.IsEmpty)
            return False;
        if (other.Type == XPathType.NodeSet)
            return ShareValue(stream, Lowerer.Nodes(other, focus, default), eitherIsNear: IsNear(set) || IsNear(other));
        var isNumber = other.Type == XPathType.Number;
        var value = isNumber ? Lowerer.Numbers.ValueOf(stream) : Lowerer.Strings.ValueOf(stream);
        stream.Rows.Where(Compare(op, value, Lowerer.Compared(other, focus), mayBeNaN: isNumber));
        return HasRows(stream);
    }

    private SqlExpr ShareValue(NodeStream left, NodeStream right, bool eitherIsNear)
    {
        if (right.Type.IsEmpty)
            return False;
        if (!left.IsSingle && (right.IsSingle || right.Type.Count < left.Type.Count))
            (left, right) = (right, left);
        var (value, other) = (Lowerer.Strings.ValueOf(left), Lowerer.Strings.ValueOf(right));
        if (!eitherIsNear && !left.IsSingle)
            return new SqlExists(new SqlCompound("INTERSECT", [left.Rows.Select(value), right.Rows.Select(other)]));

        if (value is not (SqlColumn or SqlConstant))
            value = left.Rows.Fence("wanted").Export(value, "value");
        right.Rows.Where(other.Is(value));
        left.Rows.Where(HasRows(right));
        return HasRows(left);
    }
}
