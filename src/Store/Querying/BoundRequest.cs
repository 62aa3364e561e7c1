using System.Diagnostics;
using XPathSql.Translator;
using XPathSql.Translator.Binding;
using XPathSql.Translator.Lowering;
using XPathSql.Translator.Sql;
using XPathSql.Translator.Statements;

namespace XPathSql.Querying;

/// <summary>A request whose expressions are valid.</summary>
internal sealed record BoundRequest(QueryRequest Request, BoundExpression Main, IReadOnlyList<BoundExpression> Columns)
{
    public XPathType Type => Main.Tree.Type;

    public IEnumerable<BoundExpression> Expressions => Columns.Prepend(Main);

    public IReadOnlyList<ColumnPlan> ColumnPlans =>
        [
            .. Request.Columns.Zip(
                Columns,
                (column, bound) => new ColumnPlan(column.Name, CellTypeOf(column, bound), bound.Tree, column.Separator)
            ),
        ];

    public (Translation Plan, SqlStatement Statement) Translate(
        PlanTarget target,
        DocumentSelection documents,
        string? parameterPrefix
    ) =>
        QueryRequest.Reporting(
            Main.Text,
            () =>
            {
                var plan = XPathTranslator.Translate(target, documents, Shaped);
                return (plan, SqlPrinter.Print(plan.Query, target.Dialect, parameterPrefix));
            }
        );

    private SqlQuery Shaped(StatementWriter statements)
    {
        var (tree, limit) = (Main.Tree, Request.Options.Limit);
        return Request.Shape switch
        {
            _ when Type != XPathType.NodeSet => statements.Scalars(tree, limit),
            Shape.Content => statements.Subtrees(tree, limit),
            Shape.Text => statements.Texts(tree, limit),
            Shape.Locations => statements.Locations(tree),
            Shape.Count => statements.Count(tree, limit),
            Shape.Listing => statements.Listing(tree, limit),
            Shape.Paths => statements.Paths(tree),
            Shape.Table => statements.Table(tree, ColumnPlans, limit, reportMisfits: true),
            Shape.View => statements.View(tree, ColumnPlans, limit),
            _ => throw new UnreachableException(),
        };
    }

    private static CellType CellTypeOf(XPathColumn column, BoundExpression bound) =>
        (column.Type, bound.Tree.Type) switch
        {
            _ when column.IsDocumentName => CellType.DocumentName,
            (XPathColumnType.WholeNumber, _) => CellType.Integer,
            (XPathColumnType.Number, _) or (null, XPathType.Number) => CellType.Number,
            (XPathColumnType.Boolean, _) or (null, XPathType.Boolean) => CellType.Boolean,
            (XPathColumnType.Xml, _) => CellType.Xml,
            _ => CellType.Text,
        };
}
