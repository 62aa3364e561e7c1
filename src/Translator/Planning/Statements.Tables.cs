using XPathSql.Translator.Binding;
using XPathSql.Translator.Sql;
using static XPathSql.Translator.Sql.Terms;

namespace XPathSql.Translator.Planning;

internal enum CellType
{
    Text,
    Integer,
    Number,
    Boolean,
    Xml,
    DocumentName,
}

/// <summary>With a <paramref name="Separator"/>, a text column joins all its nodes instead of taking the first.</summary>
internal sealed record ColumnPlan(string Name, CellType Type, Expr Value, string? Separator);

internal sealed partial class Statements
{
    /// <summary>
    /// One row for each node: <c>document</c>, then the columns, NULL where a value is missing or does not fit its type.
    /// With <paramref name="reportMisfits"/> one more column follows for each, holding the text that did not fit.
    /// </summary>
    public SqlSelect Table(Expr set, IReadOnlyList<ColumnPlan> columns, long? limit, bool reportMisfits)
    {
        set = Rewrite(set, limit);
        columns = [.. columns.Select(column => column with { Value = Rewrite(column.Value) })];
        var source = Documents(set);
        var needs = columns.Aggregate(Needs.Nothing, (all, column) => all | column.Value.Needs) & (Needs.Position | Needs.Size);
        var nodes = Hits(set, source, needs == Needs.Nothing ? limit : null);
        var focus = Top(source).At(nodes);
        if (needs != Needs.Nothing)
            (nodes, focus) = Planner.Numbered(nodes, [], reverse: false, needs, focus);

        // The columns are computed after the sort, so only for the rows within the limit, and are named before they are typed.
        var rows = nodes.Rows;
        var order = InOrder(rows, nodes.Node.Order().Select(each => each.Key));
        var sorted = rows.Stage("row", select => select with { OrderBy = order, Limit = limit, Fenced = true });
        nodes = nodes with { Node = sorted.Carry(nodes.Node) };
        focus = focus.At(nodes) with
        {
            IsWhole =
                limit is null
                && set is (LocationPath { Start: not (ValueSeek { Operator: Operator.Equal } or IdLookup) } or Union),
            Position = focus.Position is { } position ? sorted.Export(position, "position") : null,
            Size = focus.Size is { } size ? sorted.Export(size, "size") : null,
        };
        SqlExpr[] values =
        [
            .. columns.Select(column => column.Type == CellType.DocumentName ? DocumentName(source, rows) : Cell(column, focus)),
        ];
        var cells = rows.Stage("cell", select => select with { Fenced = true });
        values = [.. values.Select(value => cells.Export(value, "value"))];

        SqlExpr[] typed = [.. columns.Zip(values, Typed)];
        var outputs = columns.Select((column, index) => new SqlOutput(typed[index], $"column{index + 1}"));
        if (reportMisfits)
            outputs = outputs.Concat(
                columns.Select(
                    (column, index) => new SqlOutput(Misfit(column, values[index], typed[index]), $"misfit{index + 1}")
                )
            );
        var statement = ForEachNode(source, nodes with { Node = cells.Carry(nodes.Node) }, [.. outputs], [], limit);
        return statement with
        {
            // One sorted query that spans the documents is in order already, and sorting it again would hold back the first row.
            OrderBy = rows.SpansDocuments ? [] : statement.OrderBy,
            Outputs =
            [
                .. statement.Outputs.Select(
                    (output, index) =>
                        index > 0 && index <= columns.Count
                            ? output with
                            {
                                Name = columns[index - 1].Name,
                                AlwaysQuoted = true,
                            }
                            : output
                ),
            ],
        };
    }

    /// <summary>Just the columns.</summary>
    public SqlSelect View(Expr set, IReadOnlyList<ColumnPlan> columns, long? limit)
    {
        var table = Table(set, columns, limit, reportMisfits: false);
        return table with { Outputs = [.. table.Outputs.Skip(1)] };
    }

    /// <summary>An expression that already has the column's type keeps it; any other is read as text.</summary>
    private static bool IsNative(ColumnPlan column) =>
        (column.Type, column.Value.Type)
            is
                (CellType.Number or CellType.Integer, XPathType.Number)
                or
                (CellType.Boolean, XPathType.Boolean);

    private SqlExpr Cell(ColumnPlan column, Focus focus)
    {
        if (IsNative(column))
            return column.Type == CellType.Boolean ? _planner.Scalar(column.Value, focus) : _planner.Real(column.Value, focus);
        if (column.Value.Type != XPathType.NodeSet)
            return _planner.String(column.Value.As(XPathType.String), focus);
        if (column.Type == CellType.Xml)
            return _planner.Markup(column.Value, focus);
        return column is { Type: CellType.Text, Separator: { } separator }
            ? _planner.Joined(column.Value, focus, separator)
            : _planner.OfFirst(column.Value, focus, _planner.StringValue) ?? new SqlNull(SqlType.Text);
    }

    private SqlExpr Typed(ColumnPlan column, SqlExpr value)
    {
        static SqlExpr Whole(SqlExpr number) =>
            If(All(number.Is(Fn("floor", number)), Fn("abs", number) <= 1L << 53), new SqlCast(number, SqlType.Integer));
        if (IsNative(column))
            return column.Type == CellType.Integer ? Whole(value) : value;
        var trimmed = scope.Functions.Trim(value);
        return column.Type switch
        {
            CellType.Number => scope.Functions.ToNumber(value),
            CellType.Integer => scope.Functions.ToInteger(trimmed, otherwise: Whole(scope.Functions.ToNumber(value))),
            CellType.Boolean => new SqlCase(
                trimmed,
                [(Text("true"), True), (Text("1"), True), (Text("false"), False), (Text("0"), False)],
                null
            ),
            _ => value,
        };
    }

    /// <summary>Blank text is a missing value and no misfit.</summary>
    private SqlExpr Misfit(ColumnPlan column, SqlExpr value, SqlExpr typed) =>
        typed == value ? new SqlNull(SqlType.Text)
        : IsNative(column) ? If(All(typed.IsNull(), value.IsNotNull()), scope.Functions.ToText(value))
        : If(All(typed.IsNull(), scope.Functions.Trim(value).IsNot(Text(""))), value);
}
