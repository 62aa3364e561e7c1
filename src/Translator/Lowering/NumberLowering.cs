using System.Diagnostics;
using XPathSql.Translator.Backend;
using XPathSql.Translator.Binding;
using XPathSql.Translator.Logical;
using XPathSql.Translator.Paths;
using XPathSql.Translator.Physical;
using XPathSql.Translator.Sql;
using static XPathSql.Translator.Sql.Terms;

namespace XPathSql.Translator.Lowering;

/// <summary>Number expressions. NULL is NaN, and a value may have an integer type until arithmetic needs a real.</summary>
internal sealed class NumberLowering(Lowerer lowerer) : LowererPart(lowerer)
{
    public SqlExpr Lower(Expr expression, Focus focus) =>
        expression switch
        {
            NumberConstant or Slot => Constants.ToSql(expression),
            ContextPosition => focus.Position ?? throw new UnreachableException(),
            ContextSize => focus.Size ?? throw new UnreachableException(),
            Arithmetic arithmetic => Calculate(arithmetic, focus),
            Conversion { Operand.Type: XPathType.Boolean } conversion => If(Lowerer.Condition(conversion.Operand, focus), 1, 0),
            Conversion conversion => Functions.ToNumber(Lowerer.String(conversion.Operand, focus)),
            Call { Function: Function.StringLength, Arguments: [var text] } => Fn("length", Lowerer.String(text, focus)),
            Call { Function: Function.Negate, Arguments: [var operand] } => Real(operand, focus) * new SqlReal(-1, false),
            Call { Function: Function.Floor, Arguments: [var operand] } => Fn("floor", Real(operand, focus)),
            Call { Function: Function.Ceiling, Arguments: [var operand] } => Fn("ceil", Real(operand, focus)),
            Call { Function: Function.Round, Arguments: [var operand] } => Rounded(operand, focus),
            Call { Function: Function.Instant or Function.Day, Arguments: [var text] } call => Lowerer.Dates.OfColumnForm(
                Lowerer.String(text, focus),
                wholeDay: call.Function == Function.Day
            ),

            // SQLite's abs() returns -0 unchanged, and adding 0 corrects that.
            Call { Function: Function.Abs, Arguments: [var operand] } => Fn("abs", Real(operand, focus)) + 0,
            FirstNode { Property: Property.Number } first => Lowerer.Strings.OfFirst(first.Set, focus, SignedValue)
                ?? new SqlNull(SqlType.Real),
            FirstNode first => Lowerer.Strings.OfFirst(first.Set, focus, stream => LabelOf(stream.Node, first.Property))
                ?? Navigation.Absent(Field.Id),
            Frontier frontier => Locate(frontier, focus),
            Aggregate aggregate => Reduce(aggregate, focus),
            PathNumber number => CountByPath(number, focus),
            CensusCount census => Fn(
                "coalesce",
                Census(focus.Document, census.Set.Holds),
                Reduce(new(Reduction.Count, census.Set), focus)
            ),
            _ => throw new UnreachableException(),
        };

    public SqlExpr Real(Expr expression, Focus focus) =>
        Lowerer.Number(expression, focus) switch
        {
            SqlInteger whole => new SqlReal(whole.Value, IsParameter: false),
            var value when value is SqlConstant || (expression is Arithmetic or Call && !expression.IsSmallInteger()) => value,
            var value => new SqlCast(value, SqlType.Real),
        };

    public SqlExpr Rounded(Expr number, Focus focus) =>
        number switch
        {
            NumberConstant constant => Real(constant with { Value = XPathNumber.Round(constant.Value) }, focus),
            _ when number.IsSmallInteger() => Real(number, focus),
            _ => Functions.Round(Real(number, focus)),
        };

    /// <summary>A node's number for comparing or summing, where the sign of a zero makes no difference.</summary>
    public SqlExpr ValueOf(NodeStream stream) => OrFromText(stream, stream.Node[Field.Number]);

    public SqlExpr Reduce(Aggregate aggregate, Focus focus)
    {
        var reduction = aggregate.Reduction;
        var nodes = Lowerer.Nodes(aggregate.Set, focus, Demand.Of(aggregate));
        if (nodes.Type.IsEmpty)
            return reduction is Reduction.Count or Reduction.Sum
                ? 0
                : new SqlNull(aggregate.Type == XPathType.String ? SqlType.Text : SqlType.Real);
        if (reduction == Reduction.Count)
            return new SqlScalar(nodes.Rows.Select(CountRows));

        var value = reduction == Reduction.SoleString ? Lowerer.Strings.ValueOf(nodes) : ValueOf(nodes);

        // An aggregate over outer columns alone would belong to the outer query.
        if (reduction == Reduction.Sum)
            value = nodes.Rows.Sorted(value, nodes.Order());
        else if (
            Scope.Dialect.WalksIndexForExtremes
            || nodes.IsSingle
            || (reduction == Reduction.SoleString && value is not SqlColumn)
        )
            value = nodes.Rows.Sorted(value, []);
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

    private SqlExpr LabelOf(Node node, Property property) =>
        property switch
        {
            Property.Start => node.Id,
            Property.End => node.End,
            Property.Parent => node[Field.Parent],
            Property.Tier => Navigation.Tier(node),
            _ => throw new UnreachableException(),
        };

    private SqlExpr Calculate(Arithmetic arithmetic, Focus focus)
    {
        var (op, left, right) = arithmetic;
        if (arithmetic.IsSmallInteger())
            return Binary(op, Lowerer.Number(left, focus), Lowerer.Number(right, focus));
        var cannotFail =
            left.IsSmallInteger()
            && right.IsSmallInteger()
            && (op == Operator.Multiply || (op == Operator.Divide && right is NumberConstant { Value: not 0 }));
        return cannotFail
            ? Binary(op, Real(left, focus), Real(right, focus))
            : Functions.Arithmetic(op, Real(left, focus), Real(right, focus));
    }

    private SqlExpr SignedValue(NodeStream stream) => OrFromText(stream, Functions.StoredNumber(stream.Node));

    private SqlExpr OrFromText(NodeStream stream, SqlExpr stored) =>
        Navigation.MayLackValue(stream.Type)
            ? If(stream.Node[Field.Value].IsNull(), Functions.ToNumber(Lowerer.Strings.TextBelow(stream)), stored)
            : stored;

    private SqlExpr Locate(Frontier frontier, Focus focus)
    {
        var demand = Demand.Of(frontier);
        var nodes = Lowerer.Nodes(frontier.Set, focus, demand);
        if (nodes.Type.IsEmpty)
            return Navigation.Absent(Field.Id);
        var place = frontier.LastStart ? nodes.Node.Id : nodes.Node.End;
        var order = demand.Ordered || nodes.IsSingle ? nodes.Order(frontier.LastStart) : [new(place)];
        return new SqlScalar(
            nodes.Rows.Select(place) with
            {
                OrderBy = order,
                Limit = 1,
                Offset = frontier.Rank > 1 ? new SqlInteger(frontier.Rank - 1) : null,
            }
        );
    }

    /// <summary>The stored count of the document's nodes on the type's paths, NULL where there is none.</summary>
    private SqlScalar Census(Document document, NodeType type)
    {
        var census = Scope.Table("census");
        SqlExpr[] conditions = [census["doc"].Is(document.Id), census["path"].In(PlanScope.Ids(type.Paths?.Members ?? []))];
        return new(Select(new SqlCast(Fn("sum", census["nodes"]), SqlType.Integer), census.On(conditions)));
    }

    private SqlCase CountByPath(PathNumber number, Focus focus)
    {
        var path = Lowerer.Nodes(number.Node, focus, default).Node[Field.Path];
        return new(null, [.. number.Paths.Select(group => (path.In(PlanScope.Ids(group)), (SqlExpr)group.Key))], null);
    }
}
