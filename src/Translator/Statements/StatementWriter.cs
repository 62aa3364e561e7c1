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

/// <summary>What all the shapes of statement are made with. Their rows come in load order, then document order.</summary>
internal sealed class StatementWriter(PlanScope scope, PlanCompiler compiler, DocumentSelection selection)
{
    public PlanScope Scope => scope;

    public PlanCompiler Compiler => compiler;

    public DocumentSelection Selection => selection;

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

    /// <summary>The goal of reading a set's nodes in order, up to a limit.</summary>
    public Goal Listing(long? limit) =>
        new(
            selection,
            new()
            {
                Ordered = true,
                Distinct = true,
                Few = limit is not null,
                First = limit,
            }
        )
        {
            MaySpan = limit is null,
            MaySkipDocuments = true,
        };

    public Result Find(Expr set, Goal goal) => Lower((NodePlan)compiler.Compile(set, goal, "").Plan, goal.Demand);

    public Result Lower(NodePlan plan, Demand demand)
    {
        var source = Documents(plan);
        var focus = new Focus(source, source.Document) { SpansDocuments = !scope.Dialect.HasLateral };
        var nodes = Lowerer.Nodes(plan, focus, demand);
        if (nodes.Rows.Extent == Extent.Store)
            nodes.Rows.Where(source.Admits(nodes.Rows.Document));
        return new(plan, source, nodes, focus);
    }

    /// <summary>The selected documents, less those in which the plan says that it can find nothing.</summary>
    public DocumentSource Documents(Expr plan)
    {
        if (plan is InDocumentsWithTwig twig)
            return new(scope, selection, new SequenceMatching(scope).Documents(twig.Filter));
        if (plan is InDocumentsWithText text && Lowerer.Sets.BlocksWith(text.Parts) is var blocks)
            return new(scope, selection, Terms.Select(blocks["doc"], blocks));
        if (plan is not InDocumentsWith { Witness.IsEmpty: false } choice || scope.Navigation.Index is not { } index)
            return new(scope, selection);
        DocumentSource any = new(scope, selection);
        return new(
            scope,
            selection,
            index.DocumentsWith(
                choice.Witness,
                choice.Search is { } search ? Lowerer.Sets.LookupOf(search, new(any, any.Document)) : null
            )
        );
    }

    /// <summary>The statement with no stages of its own around a set's nodes, for outputs computed from each.</summary>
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
    /// Rows for all the documents, and the way to name in them a value of <paramref name="inner"/>. With <c>LATERAL</c> the
    /// inner rows were lowered for one document, which is what lets a sharded store run them where the document lies.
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

        var stage = new Stage(
            scope.Alias("found"),
            inner,
            // Sorting keeps a subquery from being merged too, and unlike a fence it lets its reader's conditions in.
            select =>
                limit is null && !(takesFilters && order is [_, ..])
                    ? select with
                    {
                        Fenced = true,
                    }
                    : select with
                    {
                        OrderBy = order ?? [],
                        Limit = limit,
                    }
        );
        rows.JoinLater(stage.Build);
        return (rows, stage.Export);
    }

    /// <summary>Looked up again rather than carried through every stage.</summary>
    public SqlExpr DocumentName(DocumentSource source, RowSet rows)
    {
        if (rows.Document == source.Document)
            return source.Document["name"];
        var document = scope.Table("document", "doc");
        return new SqlScalar(Select(document["name"], document with { Conditions = [document["id"].Is(rows.Document.Id)] }));
    }
}
