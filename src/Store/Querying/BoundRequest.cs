using System.Diagnostics;
using XPathSql.Translator.Backend;
using XPathSql.Translator.Binding;
using XPathSql.Translator.Printing;
using XPathSql.Translator.Sql;
using XPathSql.Translator.Statements;

namespace XPathSql.Querying;

/// <summary>A request whose expressions are valid.</summary>
internal sealed record BoundRequest(QueryRequest Request, BoundExpression Main, IReadOnlyList<BoundExpression> Columns)
{
    public XPathType Type => Main.Tree.ResultType;

    public IEnumerable<BoundExpression> Expressions => Columns.Prepend(Main);

    public IReadOnlyList<ColumnPlan> ColumnPlans
    {
        get
        {
            if (field is not null)
                return field;
            var all = Request.AllColumns;
            ColumnPlan Plan(XPathColumn column)
            {
                var bound = Columns[all.FindIndex(each => ReferenceEquals(each, column))];
                return new(
                    column.Name,
                    column.IsDocumentName ? CellType.DocumentName : CellTypeOf(TypeOf(column, bound)),
                    bound.Tree,
                    column.Separator
                )
                {
                    Members = column.Members?.Select(Plan).ToList(),
                    SortsAs = column.SortsAs is { } type ? CellTypeOf(type) : null,
                };
            }

            return field = [.. Request.Columns.Select(Plan)];
        }
    }

    public (Translation Plan, SqlStatement Statement) Translate(
        PlanTarget target,
        DocumentSelection documents,
        string? parameterPrefix
    )
    {
        foreach (var expression in Expressions.Where(expression => expression.ComputedPattern is not null))
            QueryRequest.Reporting(expression.Text, () => expression.For(target.Dialect));
        return QueryRequest.Reporting(
            Main.Text,
            () =>
            {
                var plan = XPathTranslator.Translate(
                    target,
                    documents,
                    statements => Shaped(statements, LeavesSkipping(target, documents))
                );
                return (plan, SqlPrinter.Print(plan.Query, target.Dialect, parameterPrefix, target.Distributed));
            }
        );
    }

    /// <summary>
    /// Whether the reader must skip the offset's results, since the statement has no row for each or is one of several.
    /// </summary>
    public bool LeavesSkipping(PlanTarget target, DocumentSelection documents) =>
        Request.Shape == Shape.Count
        || (Request.Shape == Shape.Locations && Type == XPathType.NodeSet)
        || (target.Distributed && Request.Shape is (Shape.Content or Shape.Text))
        || documents.IsOneOfSeveral;

    /// <summary>With no type given, a number or a test keeps its own.</summary>
    public static XPathColumnType TypeOf(XPathColumn column, BoundExpression bound) =>
        column.Type
        ?? bound.Tree.ResultType switch
        {
            _ when column.Separator is not null && bound.Tree is Compound => XPathColumnType.Text,
            XPathType.Number => XPathColumnType.Number,
            XPathType.Boolean => XPathColumnType.Boolean,
            _ => XPathColumnType.Text,
        };

    public static CellType CellTypeOf(XPathColumnType type) =>
        type switch
        {
            XPathColumnType.WholeNumber => CellType.Integer,
            XPathColumnType.Number => CellType.Number,
            XPathColumnType.Boolean => CellType.Boolean,
            XPathColumnType.Xml => CellType.Xml,
            XPathColumnType.ExactNumber => CellType.Decimal,
            XPathColumnType.Date => CellType.Date,
            XPathColumnType.Timestamp => CellType.Timestamp,
            XPathColumnType.List => CellType.List,
            _ => CellType.Text,
        };

    private SqlQuery Shaped(StatementWriter statements, bool leavesSkipping)
    {
        var (tree, page) = (Main.Tree, new Page(Request.Options.Limit, Request.Options.Offset));
        page = leavesSkipping ? new(page.Reach) : page;
        TablePlan Table() =>
            new(
                tree,
                ColumnPlans,
                [
                    .. (Request.Options.OrderBy ?? []).Select(order =>
                        (Request.IndexOf(order.Column, "order by"), order.Descending)
                    ),
                ],
                page
            );

        var statement = Request.Shape switch
        {
            _ when tree is Compound list => statements.Items(list, page),
            _ when Type != XPathType.NodeSet => page.Of(statements.Scalars(tree, page.Reach)),
            Shape.Content => statements.Subtrees(tree, page),
            Shape.Text => statements.Texts(tree, page),
            Shape.Locations => statements.Locations(tree),
            Shape.Count => statements.Count(tree, page.Reach),
            Shape.Listing => page.Of(statements.Listing(tree, page.Reach)),
            Shape.Paths => statements.Paths(tree),
            Shape.Table => statements.Table(Table()),
            Shape.View => statements.View(Table()),
            Shape.Stored => statements.Stored(Table()),
            Shape.Violations => statements.Violations(Table()),
            Shape.Coverage => statements.Coverage(Table()),
            Shape.Targets => statements.Targets(Table(), flaw: Columns.ElementAtOrDefault(1)?.Tree),
            _ => throw new UnreachableException(),
        };
        return Request.Shape is Shape.Listing or Shape.View ? Compilation.Avoid(statement, statements.Scope) : statement;
    }
}
