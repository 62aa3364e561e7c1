using XPathSql.Translator.Binding;
using XPathSql.Translator.Sql;
using static XPathSql.Translator.Sql.Terms;

namespace XPathSql.Translator.Statements;

/// <summary>
/// The statements that give a row for each node, and a column for each of some relative expressions. A value that is missing, or
/// does not fit its type, is NULL.
/// </summary>
internal static class TableStatements
{
    /// <summary>
    /// The statement for the library's reader. It gives <c>document</c>; the columns, as text where the databases' types differ;
    /// each column's invalid text; and the node's <see cref="Property.Address"/>.
    /// </summary>
    public static SqlSelect Table(this StatementWriter writer, TablePlan table)
    {
        var (rows, columns) = (Trimmed(TableRows.Of(writer, table), table), table.Columns);
        SqlExpr[] typed = [.. columns.Zip(rows.Values, rows.Cells.Typed)];
        SqlExpr Readable(ColumnPlan column, int index) =>
            column.SqlType switch
            {
                SqlType.Json => rows.Values[index],
                SqlType.Decimal or SqlType.Date or SqlType.Timestamp => writer.Scope.Functions.Forms.Written(
                    typed[index],
                    column.SqlType
                ),
                _ => typed[index],
            };
        var invalid = columns.Select((column, index) => rows.Cells.InvalidText(column, rows.Values[index], typed[index]));
        var key = writer.Lowerer.Strings.Read(rows.Nodes, Property.Address);
        return Finish(writer, table, rows, typed, [.. columns.Select(Readable), .. invalid, key], takesFilters: false);
    }

    /// <summary>One row for each item of a list: <c>document</c>, <c>value</c>.</summary>
    public static SqlSelect Items(this StatementWriter writer, Compound value, Page page)
    {
        var list = Lists.Flatten(value, value.ItemType);
        var type = value.ItemType switch
        {
            XPathType.Number => CellType.Number,
            XPathType.Boolean => CellType.Boolean,
            _ => CellType.Text,
        };
        TablePlan table = new(list.Set, [new("value", type, list.Item, null)], [], page);
        var rows = TableRows.Of(writer, table);
        SqlExpr[] values = [type == CellType.Text ? rows.Values[0].OrEmpty() : rows.Values[0]];
        return Finish(writer, table, rows, values, values, takesFilters: false);
    }

    /// <summary>For a materialized table: the columns, then the document's id, in no stated order.</summary>
    public static SqlSelect Stored(this StatementWriter writer, TablePlan table)
    {
        var rows = Trimmed(TableRows.Of(writer, table), table);
        SqlExpr[] typed = [.. table.Columns.Zip(rows.Values, rows.Cells.Typed)];
        var document = rows.Nodes.Rows.Document.Id;
        var statement = Finish(writer, table, rows, typed, [.. typed, document], takesFilters: false);
        return statement with { Outputs = [.. statement.Outputs.Skip(1)], OrderBy = [] };
    }

    /// <summary>
    /// Only the columns, for others to build on. Each is computed separately, so that the database can skip those that are not
    /// read, and can test one before it computes the rest.
    /// </summary>
    public static SqlQuery View(this StatementWriter writer, TablePlan table)
    {
        // The stage is merged away. It only keeps the text shallow, since SQLite before 3.46 parses few levels.
        var (rows, scope) = (Named(TableRows.Of(writer, table), fenced: false), writer.Scope);
        SqlExpr Typed(ColumnPlan column, SqlExpr value)
        {
            var typed = Cells.IsParsed(column)
                ? scope.Functions.Once(rows.Cells.Trimmed(column, value), named => rows.Cells.Typed(column, named))
                : rows.Cells.Typed(column, value);
            return scope.Dialect.JoinsOnlyOnStoredColumns ? new SqlCast(typed, column.SqlType) : typed;
        }

        SqlExpr[] typed = [.. table.Columns.Zip(rows.Values, Typed)];
        var statement = Finish(writer, table, rows, typed, typed, takesFilters: !scope.Target.Distributed);
        statement = statement with { Outputs = [.. statement.Outputs.Skip(1)] };
        if (!scope.Dialect.JoinsOnlyOnStoredColumns || table.Page != default || table.Order.Count > 0)
            return statement;

        // The database does not merge a union into its reader, so a join can index it. Unlike a limit, it still takes filters.
        SqlSelect nothing = new(
            [.. table.Columns.Select(column => new SqlOutput(new SqlCast(new SqlNull(column.SqlType), column.SqlType)))],
            []
        )
        {
            Where = [False],
        };
        return new SqlCompound("UNION ALL", [statement, nothing]) { SharesStages = true };
    }

    /// <summary>The same rows, with each value trimmed and computed once.</summary>
    private static TableRows Trimmed(TableRows rows, TablePlan table) =>
        Named(rows with { Values = [.. table.Columns.Zip(rows.Values, rows.Cells.Trimmed)] }, fenced: true);

    private static TableRows Named(TableRows rows, bool fenced)
    {
        var named = rows.Nodes.Rows.Stage("cell", select => select with { Fenced = fenced });
        return rows with
        {
            Nodes = rows.Nodes with { Node = named.Carry(rows.Nodes.Node) },
            Values = [.. rows.Values.Select(value => named.Export(value, "value"))],
        };
    }

    /// <summary>The document's name, then the outputs, the first of which take the columns' names.</summary>
    public static SqlSelect Finish(
        StatementWriter writer,
        TablePlan table,
        TableRows rows,
        SqlExpr[] typed,
        SqlExpr[] outputs,
        bool takesFilters
    )
    {
        var (nodes, columns) = (rows.Nodes, table.Columns);
        SqlExpr[] places = [.. nodes.Node.Order().Select(order => order.Key)];
        var (all, export) = writer.Span(
            rows.Source,
            nodes.Rows,
            nodes.Node.Order(),
            table.Order.Count == 0 ? table.Page.Reach : null,
            takesFilters
        );
        SqlOutput Output(SqlExpr value, int index) =>
            value == rows.Source.Document.Id ? new(value)
            : index < columns.Count ? new(export(value, $"column{index + 1}"), columns[index].Name) { AlwaysQuoted = true }
            : new(export(value, $"more{index + 1}"));
        SqlOutput[] exported = [new(writer.DocumentName(rows.Source, all), "document"), .. outputs.Select(Output)];
        SqlOrder[] chosen =
        [
            .. table
                .Order.Where(each => typed[each.Column] is not SqlConstant)
                .Select(each => new SqlOrder(
                    rows.Cells.SortKey(columns[each.Column], export(typed[each.Column], "key")),
                    each.Descending
                )
                {
                    NullsLast = true,
                }),
        ];

        // One sorted query that spans the documents is in order already, and sorting it again would hold back the first row.
        SqlOrder[] order =
            chosen.Length == 0 && nodes.Rows.SpansDocuments
                ? []
                : [.. chosen, .. StatementWriter.InOrder(all, places.Select(key => export(key, "place")))];
        return table.Page.Of(all.Select(exported) with { With = rows.Source.Layers, OrderBy = order });
    }
}
