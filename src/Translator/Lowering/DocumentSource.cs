using System.Diagnostics;
using XPathSql.Translator.Backend;
using XPathSql.Translator.Sql;
using static XPathSql.Translator.Sql.Terms;

namespace XPathSql.Translator.Lowering;

/// <summary>The selected documents, with the values that are computed once for each.</summary>
internal sealed class DocumentSource
{
    /// <summary>Well inside SQLite's 2,000 columns.</summary>
    private const int MostHoisted = 500;

    private readonly PlanScope _scope;
    private readonly SqlTable _table;
    private readonly List<(int Level, SqlOutput Column)> _hoisted = [];
    private int _level;

    public DocumentSource(PlanScope scope, DocumentSelection selection, SqlQuery? candidates = null)
    {
        (_scope, Selection) = (scope, selection);
        _table = scope.Table("document", "doc");
        _table = _table.On(Conditions(candidates));
        Document = new(column => column == "id" && selection.Id is { } id ? id : _table[column]);
    }

    public DocumentSelection Selection { get; }

    public Document Document { get; }

    /// <summary>The common tables that the outermost query over <see cref="Open"/> must declare.</summary>
    public IReadOnlyList<SqlCommonTable> Layers =>
        [
            .. _hoisted
                .GroupBy(each => each.Level)
                .OrderByDescending(layer => layer.Key)
                .Select(
                    (layer, index) =>
                        new SqlCommonTable(
                            LayerName(layer.Key),
                            new SqlSelect(
                                [new(new SqlStar()), .. layer.Select(each => each.Column)],
                                [
                                    index == 0
                                        ? _table
                                        : Layer(_hoisted.Where(each => each.Level > layer.Key).Min(each => each.Level)),
                                ]
                            ),
                            Materialized: true
                        )
                ),
        ];

    public bool CanHoist => _hoisted.Count < MostHoisted;

    /// <summary>One row for each document.</summary>
    public RowSet Open()
    {
        var rows = new RowSet(_scope, Document, Extent.SelectedDocuments);
        rows.JoinLater(() => _hoisted.Count == 0 ? _table : Layer(_hoisted.Min(each => each.Level)));
        return rows;
    }

    /// <summary>Adds a column to each document's row, and returns its name. A value may hoist others in turn.</summary>
    public string Hoist(Func<SqlExpr> plan)
    {
        _level++;
        var value = plan();
        _level--;
        var name = _scope.Alias("once");
        _hoisted.Add((_level, new(value, name)));
        return name;
    }

    /// <summary>The checks of generation and row policy, for rows that did not come from the document table.</summary>
    public SqlExpr IsVisible(Document document)
    {
        if (!_scope.Dialect.HasRowPolicies)
            return IsCurrent();
        var shown = _scope.Table("document", "shown");
        var isOpen = new SqlScalar(Select(Negate(Fn("row_security_active", Text(shown.Name)))));
        var isShown = Select(1, shown.On(shown["id"].Is(document.Id))) with { Fenced = true };
        return All(IsCurrent(), Any(isOpen, new SqlExists(isShown)));
    }

    private SqlExpr IsCurrent()
    {
        if (Selection.Generation is not { } generation)
            return True;
        var store = _scope.Table("store");
        return new SqlScalar(Select(store["generation"], store)).Is(generation);
    }

    private string LayerName(int level) => $"{_table.Alias}_{level}";

    private SqlTable Layer(int level) => new(LayerName(level), _table.Alias);

    /// <summary>Each name is one probe. Citus cannot probe for each row, and is sent the whole list.</summary>
    private SqlExpr IsWanted()
    {
        var (names, named) = (_scope.Wanted ?? throw new UnreachableException(), _scope.Table("document", "named"));
        SqlTable wanted = new(names, names);
        var name = _scope.Functions.Forms.SortKey(new SqlCast(wanted["name"], SqlType.Text), SqlType.Text);

        // SQLite resolves a common table's unknown names in the queries around each use, and would find the document's columns
        // there. A LIMIT may use no outer names, so an extra use inside one, which never runs, turns such names into errors.
        var noLimit = _scope is { HasCallersQuery: true, Dialect.ResolvesCommonTablesWhereUsed: true }
            ? Fn("coalesce", -1, new SqlScalar(Select(1, wanted)))
            : null;
        SqlSelect Each(SqlExpr value) => Select(value, wanted) with { Limit = noLimit };
        return _scope.Target.Distributed
            ? new SqlInQuery(_table["name"], Each(name))
            : _scope.Dialect.Among(
                _table["id"],
                Each(new SqlScalar(Select(named["id"], named.On(named["name"].Is(name))) with { Limit = 1 }))
            );
    }

    private IEnumerable<SqlExpr> Conditions(SqlQuery? candidates)
    {
        if (Selection.Id is { } id)
            yield return _table["id"].Is(id);
        if (Selection.Ids is var (ids, _))
            yield return _scope.Functions.IsListed(_table["id"], _scope.Functions.Integers(ids));
        if (Selection.Names is not null)
            yield return IsWanted();
        if (Selection.Name is { } name)
            yield return _table["name"].Is(name);
        if (Selection.Glob is { } glob)
        {
            yield return glob.AsSpan().ContainsAny('*', '?')
                ? Any(Glob.Alternatives(glob).Select(pattern => _scope.Functions.Glob(_table["name"], pattern)))
                : _table["name"].Is(Parameter(glob));
        }

        if (Selection.IsEmpty)
            yield return _table["id"].IsNull();
        if (Selection.ChecksPolicy)
            yield return Fn(_scope.Name("visible"), _table["tableoid"], _table["id"]);
        if (candidates is not null)
            yield return new SqlInQuery(_table["id"], candidates);
        yield return IsCurrent();
    }
}
