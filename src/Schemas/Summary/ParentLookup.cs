using XPathSql.Schemas.Paths;
using XPathSql.Translator;
using XPathSql.Translator.Backend;
using XPathSql.Translator.Binding;
using XPathSql.Translator.Paths;
using XPathSql.Translator.Sql;
using XPathSql.Translator.Statements;
using static XPathSql.Translator.Sql.Terms;

namespace XPathSql.Schemas.Summary;

/// <summary>
/// A node's parent. The child's row has its label, so the parent is joined only if other fields are read. The join uses the path
/// index if that holds all those fields.
/// </summary>
internal sealed class ParentLookup
{
    private readonly NodeTable _table;
    private readonly Document _document;
    private readonly Node _child;
    private readonly SqlTable _row;
    private readonly SqlExpr? _path;
    private readonly long? _reach;
    private Use _use;
    private bool _isSettled;

    public ParentLookup(PlanScope scope, NodeTable table, RowSet rows, Node child, NodeType type)
    {
        (_table, _document, _child, _row) = (table, rows.Document, child, scope.Table("node", PlanScope.Label(type)));
        _path = PathTerms.OfParent(scope, child);

        // An element's attributes come straight after it.
        if (_path is not null && child is { LacksParent: true, Kinds: Kinds.Attribute, Type.Paths: { } paths })
            _reach = paths.Max(path => path.Parent?.Children.Count(each => each.Kind == NodeKind.Attribute));

        Node = new(type, Read) { IndexOrder = child.Type.IsOneAttribute ? () => child.Order().Select(order => order.Key) : null };
        rows.JoinIfRead(Source);
    }

    private enum Use
    {
        None,
        Entry,
        Row,
    }

    public Node Node { get; }

    private SqlExpr Read(Field field)
    {
        if (field == Field.Id && _reach is null)
            return _child[Field.Parent];
        var use = field == Field.Id || field == Field.End || field == Field.Parent || field == Field.Path ? Use.Entry : Use.Row;
        if (_isSettled && _use == Use.None)
            throw new InvalidOperationException($"{_row.Alias} was left out before {field.Name} was asked of it.");
        _use = use > _use ? use : _use;
        return NodeTable.Read(_row, field);
    }

    private SqlTable? Source()
    {
        _isSettled = true;
        if (_use == Use.None)
            return null;
        var id = _row["id"];
        if (_use == Use.Row || _path is null)
            return _table.Through(_row, _document, null, [id.Is(_child[Field.Parent])]);
        SqlExpr[] holds = _reach is { } reach
            ? [id >= _child.Id - reach, id < _child.Id, NodeTable.Read(_row, Field.End) >= _child.Id]
            : [id.Is(_child[Field.Parent])];
        return _table.Through(_row, _document, "node_path", [_row["path"].Is(_path), .. holds]);
    }
}
