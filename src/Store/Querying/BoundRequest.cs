using XPathSql.Translator.Backend;
using XPathSql.Translator.Binding;
using XPathSql.Translator.Printing;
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
                var plan = XPathTranslator.Translate(target, documents, Statement(ReaderSkipsOffset(target, documents)));
                return (plan, SqlPrinter.Print(plan.Query, target.Dialect, parameterPrefix, target.Distributed));
            }
        );
    }

    /// <summary>
    /// Whether the reader applies the offset. A statement cannot if its rows are not one for each result, or if it is one of
    /// several.
    /// </summary>
    public bool ReaderSkipsOffset(PlanTarget target, DocumentSelection documents) =>
        Request.Kind == StatementKind.Count
        || (Request.Kind == StatementKind.Locations && Type == XPathType.NodeSet)
        || (target.Distributed && Request.Kind is (StatementKind.Content or StatementKind.Text))
        || documents.IsOneOfSeveral;

    /// <summary>The column's declared type. Without one, numbers and booleans keep their type, and the rest is text.</summary>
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

    private StatementRequest Statement(bool readerSkipsOffset)
    {
        Page page = new(Request.Options.Limit, Request.Options.Offset);
        var order = (Request.Options.OrderBy ?? []).Select(each => (Request.IndexOf(each.Column, "order by"), each.Descending));
        return new(
            Request.Kind,
            new(Main.Tree, ColumnPlans, [.. order], readerSkipsOffset ? new(page.Reach) : page),
            Request.Kind == StatementKind.Targets ? Columns.ElementAtOrDefault(1)?.Tree : null
        );
    }
}
