using XPathSql.Translator.Backend;
using XPathSql.Translator.Binding;
using XPathSql.Translator.Logical;
using XPathSql.Translator.Paths;
using XPathSql.Translator.Sql;
using static XPathSql.Translator.Sql.Terms;

namespace XPathSql.Schemas.Published;

/// <summary>
/// What the published schemas share: a row for every node, keyed by document and label, with a parent pointer and a
/// name. Each of them adds its own ancestor and descendant steps, and says where a subtree ends.
/// </summary>
internal abstract class RowPerNodeNavigation(PlanScope scope) : Navigation(scope)
{
    protected const string PrimaryKey = "";
    protected static readonly Field Name = new("name");

    public override IAccessCosts Costs { get; } = new RowCosts(scope);

    protected virtual string LabelColumn => "pre";

    protected virtual string ParentColumn => "par";

    public override Node Root(Document document) =>
        new(
            new NodeType(new(Kinds.Document)),
            field =>
            {
                if (field == Field.Id || field == Field.End)
                    return field == Field.Id ? document.Root : document.Last;
                var row = Scope.Table("node", "root");
                return new SqlScalar(
                    Select(Read(row, field, document), row.On(row["doc"].Is(document.Id), row[LabelColumn].Is(document.Root)))
                );
            }
        );

    public override Node ById(RowSet rows, Func<SqlExpr, SqlExpr> condition, NodeType type) =>
        Join(rows, type, PrimaryKey, row => [condition(row[LabelColumn])], tested: false);

    public override Node Children(RowSet rows, Node parent, NodeType target, Bounds bounds, Demand demand) =>
        Join(rows, target, "node_par", row => [IsChild(row, parent), .. Within(row, bounds)], demand);

    public override Node Between(RowSet rows, NodeType target, Bounds bounds, Demand demand) =>
        Join(rows, target, IndexFor(target), row => Apart(row, rows.Document, bounds), demand);

    public override SqlExpr Matches(Node node, NodeType target) =>
        !target.Test.IsNamed || target.Test == node.Type.Test ? True : Scope.HasName(node[Name], target.Test);

    public override (SqlExpr Piece, SqlExpr Order) TextPieces(RowSet rows, Node node)
    {
        var text = Join(
            rows,
            new(new(Kinds.Text)),
            PrimaryKey,
            row => [row[LabelColumn] > node.Id, row[LabelColumn] <= node.End],
            new() { Ordered = true }
        );
        return (text[Field.Value], text.Id);
    }

    public override Node Stored(RowSet rows, SqlExpr first, SqlExpr last) =>
        Join(
            rows,
            new(new(Kinds.All & ~Kinds.Namespace)),
            PrimaryKey,
            row => [new SqlBetween(row[LabelColumn], first, last)],
            new() { Ordered = true },
            tested: false
        );

    /// <summary>The label of the last node in the row's subtree, or another that compares the same way.</summary>
    protected abstract SqlExpr SubtreeEnd(SqlTable row, Document document);

    /// <summary>The index that gives a document's nodes of the type in order.</summary>
    protected virtual string IndexFor(NodeType target) => target.Test.LocalName is null ? PrimaryKey : "node_name";

    protected static SqlExpr Less(SqlExpr left, SqlExpr right, bool orEqual) => orEqual ? left <= right : left < right;

    /// <summary>A probe of one of the schema's pair tables within the current document.</summary>
    protected SqlTable Pairs(string table, SqlExpr document, Func<SqlTable, IEnumerable<SqlExpr>> conditions)
    {
        var pair = Scope.Table(table);
        return pair.On([pair["doc"].Is(document), .. conditions(pair)]);
    }

    /// <summary>Joins the node table; unless <paramref name="tested"/> is false, also tests the kind and the name.</summary>
    protected Node Join(
        RowSet rows,
        NodeType target,
        string index,
        Func<SqlTable, IEnumerable<SqlExpr>> conditions,
        Demand demand = default,
        bool tested = true
    )
    {
        var row = Scope.Table("node", PlanScope.Label(target));
        var test = tested ? IsOf(row, target) : True;
        rows.Join(
            row with
            {
                Conditions = [row["doc"].Is(rows.Document.Id), .. conditions(row), test],
                Index = index == PrimaryKey || False.Equals(test) ? PrimaryKey : Scope.Name(index),
                Order = demand.Ordered ? [new(row[LabelColumn], demand.Descending)] : [],
                Limit = demand.First,
            }
        );
        var document = rows.Document;
        return new(target, field => Read(row, field, document));
    }

    protected virtual SqlExpr IsChild(SqlTable row, Node parent) => row[ParentColumn].Is(parent.Id);

    protected virtual SqlExpr IsOf(SqlTable row, NodeType target) =>
        target.Test.IsNamed
            ? Scope.HasName(row["name"], target.Test)
            : row["kind"].In(target.Kinds.Members().Select(kind => (int)kind));

    /// <summary>The conditions that a row starts after one bound and ends before the other.</summary>
    protected IEnumerable<SqlExpr> Apart(SqlTable row, Document document, Bounds bounds) =>
        [.. Within(row, bounds), bounds.Before is { } before ? SubtreeEnd(row, document) < before : True];

    protected IEnumerable<SqlExpr> Within(SqlTable row, Bounds bounds) =>
        [
            bounds.After is { } after ? row[LabelColumn] > after : True,
            bounds.Before is { } before ? row[LabelColumn] < before : True,
        ];

    protected virtual SqlExpr Read(SqlTable row, Field field, Document document) =>
        field switch
        {
            _ when field == Field.Id => row[LabelColumn],
            _ when field == Field.End => SubtreeEnd(row, document),
            _ when field == Field.Parent => row[ParentColumn],

            _ => row[field.Name],
        };
}
