using XPathSql.Translator.Sql;

namespace XPathSql.Translator.Planning;

/// <summary>
/// A query under construction: sources joined as nested loops, and conditions on the result. It either runs for one
/// document and one context, as a correlated subquery, or spans the documents.
/// </summary>
internal sealed class RowSet(PlanScope scope, Document document, bool spansDocuments = false)
{
    private readonly List<Stage> _stages = [];
    private List<Func<SqlSource>> _sources = [];
    private List<SqlExpr> _conditions = [];

    public Document Document { get; private set; } = document;

    public bool SpansDocuments => spansDocuments;

    public int Width => _sources.Count;

    /// <summary>The keys that keep one evaluation's rows apart from another's.</summary>
    public IReadOnlyList<SqlExpr> Evaluation => spansDocuments && Document.Id is not SqlConstant ? [Document.Id] : [];

    public T Join<T>(T source)
        where T : SqlSource
    {
        _sources.Add(() => source);
        return source;
    }

    /// <summary>Joins a source that can still change until the query is finished.</summary>
    public void JoinLater(Func<SqlSource> source) => _sources.Add(source);

    public void Where(SqlExpr condition)
    {
        if (condition is SqlChain { Operator: "AND" } all)
            _conditions.AddRange(all.Operands);
        else if (!Terms.True.Equals(condition))
            _conditions.Add(condition);
    }

    /// <summary>Makes all so far a subquery, shaped by <paramref name="finish"/>, and goes on from its output.</summary>
    public Stage Stage(string name, Func<SqlSelect, SqlSelect> finish)
    {
        var inner = new RowSet(scope, Document) { _sources = _sources, _conditions = _conditions };
        var stage = new Stage(scope.Alias(name), inner, finish);
        (_sources, _conditions) = ([stage.Build], []);
        _stages.Add(stage);
        if (spansDocuments)
        {
            Document = new(column => stage.Export(inner.Document[column], "doc_" + column));
            _ = Document.Id;
        }

        return stage;
    }

    /// <summary>A way to get at <paramref name="node"/> again, whatever stages are added meanwhile.</summary>
    public Func<Node> Keep(Node node)
    {
        var passed = _stages.Count;
        return () => _stages.Skip(passed).Aggregate(node, (carried, stage) => stage.Carry(carried));
    }

    public SqlSelect Select(params IReadOnlyList<SqlOutput> outputs)
    {
        ExpressionLimits.CheckStack();
        return new(outputs, [.. _sources.Select(source => source())]) { Where = [.. _conditions] };
    }

    public SqlSelect Select(SqlExpr value) => Select(new SqlOutput(value));
}

/// <summary>A subquery whose output is whatever the query around it turns out to need.</summary>
internal sealed class Stage(string alias, RowSet inner, Func<SqlSelect, SqlSelect> finish)
{
    private readonly List<SqlOutput> _outputs = [];
    private bool _built;

    public SqlExpr Export(SqlExpr value, string name)
    {
        if (value is SqlConstant)
            return value;
        if (_outputs.Find(output => output.Value == value) is not { } found)
        {
            if (_built)
                throw new InvalidOperationException($"{alias} was finished before {name} was asked of it.");
            var taken = _outputs.Exists(output => output.Name == name);
            _outputs.Add(found = new(value, taken ? $"{name}{_outputs.Count}" : name));
        }

        return new SqlColumn(alias, found.Name ?? name);
    }

    public Node Carry(Node node) => new(node.Type, field => Export(node[field], field.Name));

    public SqlSource Build()
    {
        _built = true;
        return new SqlDerived(finish(inner.Select(_outputs.Count > 0 ? [.. _outputs] : [new SqlOutput(1, "one")])), alias);
    }
}
