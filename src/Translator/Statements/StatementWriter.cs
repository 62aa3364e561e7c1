using XPathSql.Translator.Backend;
using XPathSql.Translator.Binding;
using XPathSql.Translator.Logical;
using XPathSql.Translator.Lowering;
using XPathSql.Translator.Optimizer;
using XPathSql.Translator.Physical;
using XPathSql.Translator.Sql;
using static XPathSql.Translator.Sql.Terms;

namespace XPathSql.Translator.Statements;

/// <summary>A node-set's plan, the documents that it is evaluated in, and its nodes.</summary>
internal sealed record Result(NodePlan Plan, DocumentSource Source, NodeStream Nodes, Focus Focus);

/// <summary>The parts that all kinds of statement share. Their rows come in load order, then document order.</summary>
internal sealed class StatementWriter(PlanScope scope)
{
    public PlanScope Scope => scope;

    public PlanCompiler Compiler { get; } = new(scope);

    public DocumentSelection Selection => scope.Documents;

    public Lowerer Lowerer { get; } = new(scope);

    public static SqlSelect Finish(
        DocumentSource source,
        RowSet rows,
        IReadOnlyList<SqlOutput> outputs,
        IEnumerable<SqlExpr> order,
        long? limit
    )
    {
        var keys = InOrder(rows, order);
        return rows.Select(outputs) with { With = source.Layers, OrderBy = keys, Limit = limit };
    }

    public static SqlOrder[] InOrder(RowSet rows, IEnumerable<SqlExpr> keys) =>
        [.. rows.LoadOrder.Concat(keys).Where(key => key is not SqlConstant).Select(key => new SqlOrder(key))];

    public Result Find(Expr set, Goal goal) => Lower((NodePlan)Compiler.Compile(set, goal, "").Plan, goal.Demand);

    public Result Lower(NodePlan plan, Demand demand)
    {
        var source = Documents(plan);
        var focus = new Focus(source, source.Document) { SpansDocuments = !scope.Dialect.HasLateral };
        var nodes = Lowerer.Nodes(plan, focus, demand);
        if (nodes.Rows.Extent == Extent.Store)
            nodes.Rows.Where(source.IsVisible(nodes.Rows.Document));
        return new(plan, source, nodes, focus);
    }

    /// <summary>The selected documents, without those that the plan rules out.</summary>
    public DocumentSource Documents(Expr plan)
    {
        var candidates = plan switch
        {
            InDocumentsWithTwig twig => new SequenceMatching(scope).Documents(twig.Filter),
            InDocumentsWithText text when Lowerer.Sets.EntriesWith(text.Parts) is var entries => Select(entries["doc"], entries),
            InDocumentsWith { Witness.IsEmpty: false } choice => Lowerer.Sets.DocumentsWith(choice),
            _ => null,
        };
        return new(scope, Selection, candidates);
    }

    /// <summary>A statement with one row for each node: its document's name, then the outputs.</summary>
    public SqlSelect ForEachNode(
        DocumentSource source,
        NodeStream nodes,
        IReadOnlyList<SqlOutput> outputs,
        SqlExpr[] thenBy,
        long? limit
    )
    {
        var (rows, export) = Span(source, nodes.Rows, nodes.Node.Order(), limit);
        return Finish(
            source,
            rows,
            [
                new(DocumentName(source, rows), "document"),
                .. outputs.Select(output => output with { Value = export(output.Value, output.Name ?? "value") }),
            ],
            nodes.Node.Order().Select(order => order.Key).Concat(thenBy).Select(key => export(key, "place")),
            limit
        );
    }

    /// <summary>
    /// Extends <paramref name="inner"/> to all the selected documents. Returns the new rows, and a function that exports a value
    /// to them. With <c>LATERAL</c> the inner rows are for one document, so a sharded store can run them on that document's
    /// shard.
    /// </summary>
    public (RowSet Rows, Func<SqlExpr, string, SqlExpr> Export) Span(
        DocumentSource source,
        RowSet inner,
        IReadOnlyList<SqlOrder>? order = null,
        long? limit = null,
        bool takesFilters = false
    )
    {
        if (inner.SpansDocuments)
            return (inner, (value, _) => value);
        var rows = source.Open();
        if (inner.Width == 0)
        {
            rows.Where(All(inner.Select(1).Where));
            return (rows, (value, _) => value);
        }

        // Sorting also keeps a subquery from being merged. Unlike a fence, it lets its reader's conditions in.
        var sorts = limit is not null || (takesFilters && order is [_, ..]);
        var stage = new Stage(
            scope.Alias("found"),
            inner,
            select => select with { Fenced = !sorts, OrderBy = sorts ? order ?? [] : [], Limit = limit }
        );
        rows.JoinLater(stage.Build);
        return (rows, stage.Export);
    }

    /// <summary>The name is looked up again, which is cheaper than carrying it through every stage.</summary>
    public SqlExpr DocumentName(DocumentSource source, RowSet rows)
    {
        if (rows.Document == source.Document)
            return source.Document["name"];
        var document = scope.Table("document", "doc");
        return new SqlScalar(Select(document["name"], document.On(document["id"].Is(rows.Document.Id))));
    }
}
