using System.Diagnostics;
using XPathSql.Translator.Binding;
using XPathSql.Translator.Dialects;
using XPathSql.Translator.Logical;
using XPathSql.Translator.Lowering;
using XPathSql.Translator.Optimizer;
using XPathSql.Translator.Sql;
using static XPathSql.Translator.Sql.Terms;

namespace XPathSql.Translator.Statements;

/// <summary>The columns of a table, for the row's node that <paramref name="focus"/> holds.</summary>
internal sealed class Cells(StatementWriter writer, Goal goal, Focus focus)
{
    private Lowerer Lowerer => writer.Lowerer;

    private DatabaseFunctions Functions => writer.Scope.Functions;

    /// <summary>The value before it is typed.</summary>
    public SqlExpr Value(ColumnPlan column)
    {
        Expr Plan(Expr tree, Demand demand = default) =>
            writer.Compiler.Compile(tree, goal with { Demand = demand }, column.Name).Plan;
        if (IsNative(column))
            return column.Type == CellType.Boolean
                ? Lowerer.Scalar(Plan(column.Value), focus)
                : Lowerer.Numbers.Real(Plan(column.Value), focus);
        if (column.Value.Type != XPathType.NodeSet)
            return Lowerer.String(Plan(column.Value.As(XPathType.String)), focus);
        if (column.Type == CellType.Xml)
        {
            Filter first = new(column.Value, [new Comparison(Operator.Equal, new ContextPosition(), new NumberConstant(1))]);
            return new Markup(writer).Of(Lowerer.Nodes(Plan(first), focus, default), focus);
        }

        if (column is not { Type: CellType.Text, Separator: { } separator })
            return Lowerer.Strings.OfFirst(Plan(column.Value, Demand.FirstNode), focus, Lowerer.Strings.ValueOf)
                ?? new SqlNull(SqlType.Text);
        var inOrder = Demand.EachOnce with { Ordered = true };
        var all = Lowerer.Nodes(Plan(column.Value, inOrder), focus, inOrder);
        return Lowerer.Strings.Joined(all.Rows, Lowerer.Strings.ValueOf(all), all.Order(), Parameter(separator));
    }

    public SqlExpr Typed(ColumnPlan column, SqlExpr value)
    {
        static SqlExpr Whole(SqlExpr number) =>
            If(All(number.Is(Fn("floor", number)), Fn("abs", number) <= 1L << 53), new SqlCast(number, SqlType.Integer));
        if (IsNative(column))
            return column.Type == CellType.Integer ? Whole(value) : value;
        var trimmed = Functions.Trim(value);
        return column.Type switch
        {
            CellType.Number => Functions.ToNumber(value),
            CellType.Integer => Functions.ToInteger(trimmed, otherwise: Whole(Functions.ToNumber(value))),
            CellType.Boolean => new SqlCase(
                trimmed,
                [(Text("true"), True), (Text("1"), True), (Text("false"), False), (Text("0"), False)],
                null
            ),
            CellType.Text or CellType.Xml or CellType.DocumentName => value,
            _ => throw new UnreachableException(),
        };
    }

    /// <summary>Blank text is a missing value and no misfit.</summary>
    public SqlExpr Misfit(ColumnPlan column, SqlExpr value, SqlExpr typed) =>
        typed == value ? new SqlNull(SqlType.Text)
        : IsNative(column) ? If(All(typed.IsNull(), value.IsNotNull()), Functions.ToText(value))
        : If(All(typed.IsNull(), Functions.Trim(value).IsNot(Text(""))), value);

    /// <summary>An expression that already has the column's type keeps it; any other is read as text.</summary>
    private static bool IsNative(ColumnPlan column) =>
        (column.Type, column.Value.Type)
            is
                (CellType.Number or CellType.Integer, XPathType.Number)
                or
                (CellType.Boolean, XPathType.Boolean);
}
