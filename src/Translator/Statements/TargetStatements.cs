using XPathSql.Translator.Binding;
using XPathSql.Translator.Lowering;
using XPathSql.Translator.Sql;
using static XPathSql.Translator.Sql.Terms;

namespace XPathSql.Translator.Statements;

/// <summary>The statement that finds what an update will change.</summary>
internal static class TargetStatements
{
    private static readonly Expr OldValue = Bind("string(self::node()[not(*)])");
    private static readonly Expr OnlyText = new FirstNode(
        Property.Label,
        Bind("self::*[not(* | comment() | processing-instruction())]/text()")
    );

    /// <summary>
    /// One row a node: its document's name and id, its own id, kind and path, and its parent's id and path. If the table has a
    /// column, then also that as a string, the string-value of a node with no child elements, and the id of an only text child.
    /// </summary>
    public static SqlSelect Targets(this StatementWriter writer, TablePlan table)
    {
        ColumnPlan[] columns = table.Columns is [var value]
            ?
            [
                .. new[] { value.Value.As(XPathType.String), OldValue, OnlyText }.Select(each =>
                    value with
                    {
                        Type = CellType.Text,
                        Value = each,
                    }
                ),
            ]
            : [];
        var rows = TableRows.Of(writer, table with { Columns = columns });
        var (node, navigation) = (rows.Nodes.Node, writer.Scope.Navigation);
        RowSet aside = new(writer.Scope, rows.Nodes.Rows.Document);
        var parent = navigation.ByRowId(aside, id => id.Is(node[navigation.ParentRowId]), new(new(Kinds.Container)));
        SqlExpr[] outputs =
        [
            rows.Nodes.Rows.Document.Id,
            node[navigation.RowId],
            node[Field.Kind],
            node[Field.Path],
            If(node.Is(Kinds.Document), new SqlNull(SqlType.Integer), node[navigation.ParentRowId]),
            new SqlScalar(aside.Select(parent[Field.Path])),
            .. rows.Values,
        ];
        return TableStatements.Finish(writer, table with { Columns = [] }, rows, [], outputs, takesFilters: false);
    }

    private static Expr Bind(string xpath) => XPathTranslator.Bind(xpath, new(), new(), relative: true).Tree;
}
