using XPathSql.Translator.Sql;

namespace XPathSql.Translator.Backend;

/// <summary>Which documents the rows of a query come from.</summary>
internal enum Extent
{
    /// <summary>One document, which an outer query supplies.</summary>
    OneDocument,

    /// <summary>Each selected document in turn.</summary>
    SelectedDocuments,

    /// <summary>The whole store, in no order. Each node says which document it is in.</summary>
    Store,
}

/// <summary>A query under construction: sources joined as nested loops, and conditions on the result.</summary>
internal sealed class RowSet(PlanScope scope, Document document, Extent extent = Extent.OneDocument)
{
    private readonly List<Stage> _stages = [];
    private readonly List<Func<Node>> _contexts = [];
    private List<Func<SqlSource?>> _sources = [];
    private List<SqlExpr> _conditions = [];
    private int _lookups;

    public Document Document { get; private set; } = document;

    public Extent Extent => extent;

    public bool SpansDocuments => extent != Extent.OneDocument;

    public int Width => _sources.Count;

    /// <summary>Nothing has been joined that could make more than one row.</summary>
    public bool IsOneRow => _sources.Count == _lookups;

    /// <summary>The keys that keep one evaluation's rows apart from another's.</summary>
    public IReadOnlyList<SqlExpr> Evaluation => _contexts.Count > 0 ? Qualifier : DocumentKey;

    /// <summary>The keys that tell equal labels apart when they are in different documents or evaluations.</summary>
    public IReadOnlyList<SqlExpr> Qualifier =>
        [.. scope.Navigation.HasGlobalLabels ? [] : DocumentKey, .. _contexts.SelectMany(context => context().Identity)];

    /// <summary>The cheapest keys to sort by, before the label, to get load order.</summary>
    public IReadOnlyList<SqlExpr> LoadOrder =>
        extent == Extent.Store && scope.Navigation.LabelsFollowLoadOrder ? Qualifier : DocumentKey;

    private IReadOnlyList<SqlExpr> DocumentKey => SpansDocuments && Document.Id is not SqlConstant ? [Document.Id] : [];

    public T Join<T>(T source)
        where T : SqlSource
    {
        _sources.Add(() => source);
        return source;
    }

    /// <summary>Joins a source that can still change until the query is finished.</summary>
    public void JoinLater(Func<SqlSource> source) => _sources.Add(source);

    /// <summary>Joins a source that has exactly one row for each row so far. It is left out if nothing reads it.</summary>
    public void JoinIfRead(Func<SqlSource?> source)
    {
        _sources.Add(source);
        _lookups++;
    }

    public void Where(SqlExpr condition)
    {
        if (condition is SqlChain { Operator: "AND" } all)
            _conditions.AddRange(all.Operands);
        else if (!Terms.True.Equals(condition))
            _conditions.Add(condition);
    }

    /// <summary>
    /// Turns the query so far into a subquery, completed by <paramref name="finish"/>, and continues from its output.
    /// </summary>
    public Stage Stage(string name, Func<SqlSelect, SqlSelect> finish)
    {
        var inner = new RowSet(scope, Document) { _sources = _sources, _conditions = _conditions };
        var stage = new Stage(scope.Alias(name), inner, finish);
        (_sources, _conditions, _lookups) = ([stage.Build], [], 0);
        _stages.Add(stage);
        if (SpansDocuments)
            Document = new(column => stage.Export(inner.Document[column], "doc_" + column));
        return stage;
    }

    /// <summary>A stage that the database runs as written.</summary>
    public Stage Fence(string name) => Stage(name, select => select with { Fenced = true });

    /// <summary>A stage with one row for each value of the keys. Its other outputs must depend only on the keys.</summary>
    public Stage Distinct(string name, IReadOnlyList<SqlExpr> keys)
    {
        var stage = Stage(name, select => select with { Distinct = true });
        foreach (var key in keys)
            stage.Export(key, key is SqlColumn column ? column.Name : "id");
        return stage;
    }

    /// <summary>A stage with one row for each value of the keys, which can give aggregates.</summary>
    public Stage Group(string name, IEnumerable<SqlExpr> keys)
    {
        List<SqlExpr> varying = [.. keys.Where(key => key is not SqlConstant)];
        var (before, stage) = (Document, Stage(name, select => select with { GroupBy = [.. varying] }));
        if (!SpansDocuments || scope.Navigation.HasGlobalLabels)
            return stage;

        // The document's other columns follow from its id, but PostgreSQL gives only those that are grouped by.
        var after = Document;
        Document = new(column =>
        {
            if (before[column] is not SqlConstant and var value && !varying.Contains(value))
                varying.Add(value);
            return after[column];
        });
        return stage;
    }

    /// <summary>A value of each row, from a stage that hands them to an aggregate in order.</summary>
    public SqlExpr Sorted(SqlExpr value, IReadOnlyList<SqlOrder> order) => Sort("sorted", order).Export(value, "value");

    /// <summary>A fenced stage that sorts the rows, and may keep only the first ones.</summary>
    public Stage Sort(string name, IReadOnlyList<SqlOrder> order, long? limit = null) =>
        Stage(name, select => select with { OrderBy = order, Limit = limit, Fenced = true });

    /// <summary>
    /// Returns a function that gives <paramref name="node"/> again, through any stages that are added meanwhile.
    /// </summary>
    public Func<Node> Keep(Node node)
    {
        var passed = _stages.Count;
        return () => _stages.Skip(passed).Aggregate(node, (carried, stage) => stage.Carry(carried));
    }

    /// <summary>Runs <paramref name="build"/> with each context treated as a separate evaluation.</summary>
    public T ForEach<T>(Func<Node> context, Func<T> build)
    {
        _contexts.Add(context);
        var built = build();
        _contexts.RemoveAt(_contexts.Count - 1);
        return built;
    }

    /// <summary>Finishes the query. Every field that it or its reader uses must have been asked for by now.</summary>
    public SqlSelect Select(params IReadOnlyList<SqlOutput> outputs)
    {
        ExpressionLimits.CheckStack();

        // Later sources are built first, since they may read earlier ones and so make them needed.
        var sources = new SqlSource?[_sources.Count];
        for (var index = sources.Length - 1; index >= 0; index--)
            sources[index] = _sources[index]();
        return new(outputs, [.. sources.OfType<SqlSource>()]) { Where = [.. _conditions] };
    }

    public SqlSelect Select(SqlExpr value) => Select(new SqlOutput(value));
}
