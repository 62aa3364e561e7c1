using XPathSql.Translator.Backend;
using XPathSql.Translator.Binding;
using XPathSql.Translator.Sql;
using static XPathSql.Translator.Sql.Terms;

namespace XPathSql.Translator.Statements;

/// <summary>Why a new value may not be what was meant.</summary>
internal enum ValueFlaw
{
    None,

    /// <summary>The value is a number, so its text shows whether it is finite.</summary>
    IfNotFinite,

    /// <summary>NaN or an infinity has gone into the text.</summary>
    NotFinite,

    /// <summary>A part of the value is missing, and the node has content that a blank value would replace.</summary>
    IfBlank,
}

/// <summary>The statement that finds what an update will change.</summary>
internal static class TargetStatements
{
    private static readonly Expr OldValue = Bind("string(self::node()[not(*)])");
    private static readonly Expr HasContent = Bind("* or normalize-space(self::node()[not(*)])");
    private static readonly Expr OnlyText = new FirstNode(
        Property.Label,
        Bind("self::*[not(* | comment() | processing-instruction())]/text()")
    );

    /// <summary>An expression, with the same context, that gives the name of a string's <see cref="ValueFlaw"/>.</summary>
    public static Expr Flaw(Expr value)
    {
        static StringConstant Name(ValueFlaw flaw) => new($"{flaw}");
        return value is Conversion { Operand.Type: XPathType.Number }
            ? Name(ValueFlaw.IfNotFinite)
            : new Conditional(
                ValueFlaws.HasNonFinite(value),
                Name(ValueFlaw.NotFinite),
                new Conditional(
                    new Junction(Operator.And, [ValueFlaws.HasMissing(value), HasContent]),
                    Name(ValueFlaw.IfBlank),
                    Name(ValueFlaw.None)
                )
            );
    }

    /// <summary>
    /// One row a node: its document's name and id, its own id, kind and path, and its parent's id and path. If the table has a
    /// column, then also that string, the string-value of a node with no child elements, the id of an only text child, and the
    /// <see cref="Flaw"/>.
    /// </summary>
    public static SqlSelect Targets(this StatementWriter writer, TablePlan table, Expr? flaw)
    {
        ColumnPlan[] columns = table.Columns is [var value]
            ?
            [
                .. new[] { value.Value, OldValue, OnlyText, flaw ?? new StringConstant($"{ValueFlaw.None}") }.Select(each =>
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
