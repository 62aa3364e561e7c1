using XPathSql.Translator.Binding;
using XPathSql.Translator.Rewrites;
using XPathSql.Translator.Sql;
using static XPathSql.Translator.Sql.Terms;

namespace XPathSql.Translator.Planning;

/// <summary>The whole statements that an expression can become. Their rows come in load order, then document order.</summary>
internal sealed partial class Statements(PlanScope scope, DocumentSelection selection)
{
    private readonly Planner _planner = new(scope);

    /// <summary>One row a document: <c>document</c>, <c>value</c>.</summary>
    public SqlQuery Scalars(Expr expression, long? limit)
    {
        var source = new DocumentSource(scope, selection);
        var value = _planner.Scalar(Rewrite(expression), new(source, source.Document));
        return Finish(source, source.Open(), [new(source.Document["name"], "document"), new(value, "value")], [], limit);
    }

    /// <summary>The number of nodes in all the documents; NULL when no document was read.</summary>
    public SqlQuery Count(Expr set, long? limit)
    {
        set = Rewrite(set, limit);
        var source = Documents(set);
        if (limit is not null)
        {
            var (rows, _) = Span(source, Planner.Distinct(_planner.Nodes(set, Top(source))).Rows);
            rows.Stage("limited", select => select with { Limit = limit });
            return rows.Select(Fn("nullif", CountRows, 0)) with { With = source.Layers };
        }

        var count = _planner.Number(new Aggregate(Reduction.Count, set), new(source, source.Document));
        return source.Open().Select(new SqlCast(Fn("sum", count), SqlType.Integer)) with { With = source.Layers };
    }

    /// <summary>One row a node: <c>document</c>, <c>id</c>, <c>kind</c>, <c>name</c>, <c>value</c>.</summary>
    public SqlQuery Listing(Expr set, long? limit)
    {
        set = Rewrite(set, limit);
        var source = Documents(set);
        var hits = Hits(set, source, limit);
        var kinds = hits.Node.Kinds.Members();
        var kind =
            kinds.Length > 1
                ? new SqlCase(hits.Node[Field.Kind], [.. kinds.Select(each => ((SqlExpr)(int)each, Text(each.Name())))], null)
                : Text(kinds.FirstOrDefault(NodeKind.Element).Name());
        SqlOutput[] outputs =
        [
            new(hits.Node.Id, "id"),
            new(kind, "kind"),
            new(_planner.Read(hits, Property.Name), "name"),
            new(_planner.StringValue(hits), "value"),
        ];
        return ForEachNode(source, hits, outputs, [], limit);
    }

    /// <summary>
    /// What is needed to write each node's location: <c>document</c>, <c>doc</c>, <c>id</c>, <c>parent</c>, <c>path</c>,
    /// <c>rank</c>, <c>hit</c>. Besides the nodes, marked as hits, come the children of all their ancestors, to be counted.
    /// </summary>
    public SqlQuery Locations(Expr set)
    {
        set = Rewrite(set);
        var source = Documents(set);
        Field hit = new("hit");
        NodeStream Marked(NodeStream stream, int mark) =>
            stream with
            {
                Node = new(stream.Type, field => field == hit ? mark : stream.Node[field]),
            };

        var hits = Planner.Distinct(_planner.Nodes(set, Top(source)));
        NodeTest counted = new((hits.Node.Kinds & Kinds.Content) | Kinds.Element);
        var around = LocationPath.From(set, new Step(Axis.Ancestor, NodeTest.Any), new Step(Axis.Child, counted));
        var all = _planner.Concatenate(
            [Marked(Planner.Distinct(_planner.Nodes(around, Top(source))), 0), Marked(hits, 1)],
            Top(source)
        );
        SqlOutput[] outputs =
        [
            new(all.Rows.Document.Id, "doc"),
            .. new[] { Field.Id, Field.Parent, Field.Path, Field.Rank, hit }.Select(field => new SqlOutput(
                all.Node[field],
                field.Name
            )),
        ];
        return ForEachNode(source, all, outputs, [all.Node[hit]], null);
    }

    /// <summary>The distinct paths of the set's elements, attributes and documents.</summary>
    public SqlQuery Paths(Expr set)
    {
        set = Rewrite(set);
        var source = Documents(set);
        var nodes = _planner.Nodes(set, Top(source));
        nodes.Rows.Where(nodes.Node.Is(Kinds.Container | Kinds.Attribute));
        var (rows, export) = Span(source, nodes.Rows);
        return rows.Select(export(nodes.Node[Field.Path], "path")) with { With = source.Layers, Distinct = true };
    }

    /// <summary>The statement with no stages of its own around a set's nodes, for outputs computed from each.</summary>
    private SqlSelect ForEachNode(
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
            [.. nodes.Node.Order().Select(order => order.Key).Concat(thenBy).Select(key => export(key, "place"))],
            limit
        );
    }

    private Expr Rewrite(Expr expression, long? limit = null)
    {
        if (!scope.Target.Optimize)
            return expression;
        IEnumerable<IRewrite> rules = Rewriter.Rules;

        // Within a few documents PostgreSQL tests a range as fast through a hash table, however many nodes it matches.
        var ranges = limit is null && !(scope.CanProbePerValue && scope.Target.Catalog is { Documents: <= 4 });
        if (scope.Navigation.Index is { } index)
            rules = rules.Append(new StartFromValue(index.IsIndexed, scope.Paths, ranges));
        return Rewriter.Apply(expression, rules, scope.Rules);
    }

    private DocumentSource Documents(Expr set) =>
        new(scope, selection, selection is { Id: null, Name: null } ? _planner.CandidateDocuments(set) : null);

    private Focus Top(DocumentSource source) =>
        new(source, source.Document) { SpansDocuments = !scope.Dialect.CachesCorrelatedSubqueries };

    private NodeStream Hits(Expr set, DocumentSource source, long? limit) =>
        Planner.Distinct(
            _planner.Nodes(
                set,
                Top(source),
                new Demand
                {
                    Ordered = true,
                    Few = limit is not null,
                    First = limit,
                }
            )
        );

    /// <summary>
    /// Rows for all the documents, and the way to name in them a value of <paramref name="inner"/>. With <c>LATERAL</c> the
    /// inner rows were planned for one document, which is what lets a sharded store run them where the document lies.
    /// </summary>
    private (RowSet Rows, Func<SqlExpr, string, SqlExpr> Export) Span(
        DocumentSource source,
        RowSet inner,
        IReadOnlyList<SqlOrder>? order = null,
        long? limit = null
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

        var stage = new Stage(scope.Alias("found"), inner, select =>
            limit is null ? select with { Fenced = true } : select with { OrderBy = order ?? [], Limit = limit }
        );
        rows.JoinLater(stage.Build);
        return (rows, stage.Export);
    }

    private static SqlSelect Finish(
        DocumentSource source,
        RowSet rows,
        IReadOnlyList<SqlOutput> outputs,
        IReadOnlyList<SqlExpr> order,
        long? limit
    ) => rows.Select(outputs) with { With = source.Layers, OrderBy = InOrder(rows, order), Limit = limit };

    private static SqlOrder[] InOrder(RowSet rows, IEnumerable<SqlExpr> keys) =>
        [.. rows.Evaluation.Concat(keys).Where(key => key is not SqlConstant).Select(key => new SqlOrder(key))];

    /// <summary>Looked up again rather than carried through every stage.</summary>
    private SqlExpr DocumentName(DocumentSource source, RowSet rows)
    {
        if (rows.Document == source.Document)
            return source.Document["name"];
        var document = scope.Table("document", "doc");
        return new SqlScalar(Select(document["name"], document with { Conditions = [document["id"].Is(rows.Document.Id)] }));
    }
}
