using XPathSql.Translator.Binding;
using XPathSql.Translator.Sql;
using static XPathSql.Translator.Sql.Terms;

namespace XPathSql.Translator.Statements;

/// <summary>The statements that check a functional dependency across all the documents.</summary>
internal static class DependencyStatements
{
    /// <summary>
    /// The table's columns are the document's name, the node, a list for each key and one for the value. A node
    /// has a tuple for each choice of one item from every list. The result is the tuples whose keys have more than one value, in
    /// the order of the keys, with the node as its <see cref="Property.Address"/>.
    /// </summary>
    public static SqlSelect Violations(this StatementWriter writer, TablePlan table)
    {
        var (scope, functions) = (writer.Scope, writer.Scope.Functions);
        var key = table.Columns[1] with { Value = new FirstNode(Property.Address, new ContextNode()) };
        SqlDerived nodes = new(
            writer.View(table with { Columns = [table.Columns[0], key, .. table.Columns.Skip(2)] }),
            scope.Alias("record")
        );
        SqlRowFunction[] lists =
        [
            .. table
                .Columns.Skip(2)
                .Select(column => new SqlRowFunction(functions.Strings(nodes[column.Name]), scope.Alias(column.Name))),
        ];
        SqlExpr[] parts =
        [
            .. table.Columns.Take(2).Select(column => nodes[column.Name]),
            .. lists.Select(list => functions.Forms.SortKey(list["value"], SqlType.Text)),
        ];
        SqlDerived tuples = new(
            new SqlSelect([.. table.Columns.Zip(parts, (column, part) => new SqlOutput(part, column.Name))], [nodes, .. lists])
            {
                Where = [.. lists.Select(list => list["value"].IsNotNull())],
            },
            scope.Alias("tuple")
        );

        // A window groups by the keys, and keeps the tuples that a GROUP BY would have to join again.
        string[] keys = [.. table.Columns.Skip(2).SkipLast(1).Select(column => column.Name)];
        SqlWindow Over(string function) =>
            new(Fn(function, tuples[table.Columns[^1].Name]), [.. keys.Select(name => tuples[name])], []);
        SqlDerived groups = new(
            new SqlSelect([new(new SqlStar()), new(Over("min") < Over("max"), "varies")], [tuples]),
            scope.Alias("grouped")
        );
        return new([.. table.Columns.Select(column => new SqlOutput(groups[column.Name]))], [groups])
        {
            Where = [groups["varies"]],
            OrderBy = [.. keys.Select(name => new SqlOrder(groups[name]))],
        };
    }

    /// <summary>
    /// Counts the records that the dependency applies to. The table's columns are lists. Each result row has 1 or 0, for whether
    /// every list has a value, and the number of such records.
    /// </summary>
    public static SqlSelect Coverage(this StatementWriter writer, TablePlan table)
    {
        var scope = writer.Scope;
        SqlDerived nodes = new(writer.View(table), scope.Alias("record"));

        // A list's items are JSON strings, or null for xsi:nil.
        var isComplete = All(
            table.Columns.Select(column => scope.Functions.Find(new SqlCast(nodes[column.Name], SqlType.Text), Text("\"")) > 0)
        );
        SqlDerived marked = new(new SqlSelect([new(If(isComplete, 1, 0), "complete")], [nodes]), scope.Alias("marked"));
        return new([new(marked["complete"]), new(CountRows)], [marked]) { GroupBy = [marked["complete"]] };
    }
}
