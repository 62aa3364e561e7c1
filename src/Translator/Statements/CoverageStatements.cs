using XPathSql.Translator.Sql;
using static XPathSql.Translator.Sql.Terms;

namespace XPathSql.Translator.Statements;

/// <summary>The statement that counts the records which a dependency says something about.</summary>
internal static class CoverageStatements
{
    /// <summary>
    /// The table's columns are lists. A row of the result has 1 or 0, for the nodes that do or do not have a value in every
    /// list, and the number of those nodes.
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
