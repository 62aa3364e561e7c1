using XPathSql.Translator.Binding;
using XPathSql.Translator.Logical;
using XPathSql.Translator.Lowering;
using XPathSql.Translator.Optimizer;
using XPathSql.Translator.Sql;

namespace XPathSql.Translator.Statements;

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

/// <summary>The statements that give a row for each node, and a column for each of some relative expressions.</summary>
internal static class TableStatements
{
    /// <summary>
    /// One row for each node: <c>document</c>, then the columns, NULL where a value is missing or does not fit its type.
    /// With <paramref name="reportMisfits"/> one more column follows for each, holding the text that did not fit.
    /// </summary>
    public static SqlSelect Table(
        this StatementWriter writer,
        Expr set,
        IReadOnlyList<ColumnPlan> columns,
        long? limit,
        bool reportMisfits
    )
    {
        var needs = columns.Aggregate(Needs.Nothing, (all, column) => all | column.Value.Needs) & (Needs.Position | Needs.Size);
        var goal = writer.Listing(needs == Needs.Nothing ? limit : null) with { MaySpan = false };
        var (plan, estimator) = writer.Compiler.Compile(set, goal, "");
        var (_, source, nodes, focus) = writer.Lower((NodePlan)plan, goal.Demand);
        if (needs != Needs.Nothing)
            (nodes, focus) = PositionLowering.Numbered(nodes, reverse: false, needs, focus);

        // The columns are computed after the sort, so only for the rows within the limit, and are named before they are typed.
        var rows = nodes.Rows;
        var order = StatementWriter.InOrder(rows, nodes.Node.Order().Select(each => each.Key));
        var sorted = rows.Stage("row", select => select with { OrderBy = order, Limit = limit, Fenced = true });
        nodes = nodes with { Node = sorted.Carry(nodes.Node) };
        focus = focus.At(nodes) with
        {
            Position = focus.Position is { } position ? sorted.Export(position, "position") : null,
            Size = focus.Size is { } size ? sorted.Export(size, "size") : null,
        };
        Goal forEach = new(writer.Selection)
        {
            Context = nodes.Type,
            Evaluations = Math.Min(limit ?? double.MaxValue, estimator.Evaluated((NodePlan)plan)),
        };
        Cells cells = new(writer, forEach, focus);
        SqlExpr[] values =
        [
            .. columns.Select(column =>
                column.Type == CellType.DocumentName ? writer.DocumentName(source, rows) : cells.Value(column)
            ),
        ];
        var named = rows.Fence("cell");
        values = [.. values.Select(value => named.Export(value, "value"))];

        SqlExpr[] typed = [.. columns.Zip(values, cells.Typed)];
        var outputs = columns.Select((column, index) => new SqlOutput(typed[index], $"column{index + 1}"));
        if (reportMisfits)
            outputs = outputs.Concat(
                columns.Select(
                    (column, index) => new SqlOutput(cells.Misfit(column, values[index], typed[index]), $"misfit{index + 1}")
                )
            );
        var statement = writer.ForEachNode(source, nodes with { Node = named.Carry(nodes.Node) }, [.. outputs], [], limit);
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
    public static SqlSelect View(this StatementWriter writer, Expr set, IReadOnlyList<ColumnPlan> columns, long? limit)
    {
        var table = writer.Table(set, columns, limit, reportMisfits: false);
        return table with { Outputs = [.. table.Outputs.Skip(1)] };
    }
}
