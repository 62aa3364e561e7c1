using XPathSql.Translator.Backend;
using XPathSql.Translator.Binding;
using XPathSql.Translator.Logical;
using XPathSql.Translator.Lowering;
using XPathSql.Translator.Optimizer;
using XPathSql.Translator.Sql;
using static XPathSql.Translator.Sql.Terms;

namespace XPathSql.Translator.Statements;

/// <summary>A table's nodes in order, and each column's value for them before it is typed.</summary>
internal sealed record TableRows(DocumentSource Source, NodeStream Nodes, Cells Cells, IReadOnlyList<SqlExpr> Values)
{
    public static TableRows Of(StatementWriter writer, TablePlan table)
    {
        var (columns, limit) = (table.Columns, table.Order.Count == 0 ? table.Page.Reach : null);
        var needs = ColumnPlan.NeedsOf(columns);
        var goal = Goal.InOrder(needs == Needs.Nothing ? limit : null) with { MaySpan = false };
        var (plan, estimator) = writer.Compiler.Compile(table.Set, goal, "");
        var (_, source, nodes, focus) = writer.Lower((NodePlan)plan, goal.Demand);
        if (needs != Needs.Nothing)
            (nodes, focus) = PositionLowering.Numbered(nodes, reverse: false, needs, focus);
        else if (limit is null && writer.Scope.Target.Optimize && !nodes.IsSingle && AmongSiblings(table) is { } numbered)
        {
            SqlWindow place = new(Fn("row_number"), [.. nodes.Rows.Qualifier, nodes.Node[Field.Parent]], [new(nodes.Node.Id)]);
            var stage = nodes.Rows.Fence("numbered");
            (columns, nodes) = (numbered, nodes with { Node = stage.Carry(nodes.Node) });
            focus = focus with { Position = stage.Export(place, "position") };
        }

        // The columns are computed after the sort, so only for the rows within the limit.
        var rows = nodes.Rows;
        var order = StatementWriter.InOrder(rows, nodes.Node.Order().Select(each => each.Key));
        var sorted = rows.Sort("row", order, limit);
        nodes = nodes with { Node = sorted.Carry(nodes.Node) };
        focus = focus.At(nodes) with
        {
            Current = nodes.Node,
            Position = focus.Position is { } position ? sorted.Export(position, "position") : null,
            Size = focus.Size is { } size ? sorted.Export(size, "size") : null,
        };
        Goal forEach = new(
            Context: nodes.Type,
            Evaluations: Math.Min(limit ?? double.MaxValue, estimator.ExpectedRows((NodePlan)plan))
        );
        Cells cells = new(writer, forEach, focus);
        SqlExpr Value(ColumnPlan column) =>
            column.Type == CellType.DocumentName ? writer.DocumentName(source, rows) : cells.Value(column);
        return new(source, nodes, cells, [.. columns.Select(Value)]);
    }

    /// <summary>
    /// If the rows include every <c>a</c> of their parents, <c>count(preceding-sibling::a)</c> is the row's number within its
    /// parent, minus one. Returns the columns rewritten to use that number as their position, or null if none uses it.
    /// </summary>
    private static ColumnPlan[]? AmongSiblings(TablePlan table)
    {
        if (table.Set is not LocationPath { Steps: [.., { Axis: Axis.Child or Axis.Descendant, Predicates: [] } last] })
            return null;

        Expr Counted(Expr value) =>
            value switch
            {
                Aggregate
                {
                    Reduction: Reduction.Count,
                    Set: LocationPath { Start: ContextNode, Steps: [{ Axis: Axis.PrecedingSibling, Predicates: [] } step] }
                } when step.Test == last.Test => new Arithmetic(Operator.Subtract, new ContextPosition(), new NumberConstant(1)),
                Arithmetic => value.MapOperands(Counted),
                _ => value,
            };

        ColumnPlan[] columns = [.. table.Columns.Select(column => column with { Value = Counted(column.Value) })];
        return columns.Any(column => column.Value.IsPositional) ? columns : null;
    }
}
