using XPathSql.Translator.Binding;
using XPathSql.Translator.Logical;
using XPathSql.Translator.Paths;
using XPathSql.Translator.Sql;

namespace XPathSql.Translator.Backend;

/// <summary>Exclusive bounds on a node's label; null leaves that side open.</summary>
internal readonly record struct Bounds(SqlExpr? After = null, SqlExpr? Before = null);

/// <summary>
/// How a schema follows the axes. Each method joins tables to <c>rows</c> and returns the node that the new rows hold. It must
/// give exactly the nodes of the target type, once for each context. A context is never a text, attribute or namespace node
/// unless the method says so.
/// </summary>
internal abstract class Navigation(PlanScope scope)
{
    public abstract IAccessCosts Costs { get; }

    /// <summary>With this index, the planner matches steps against the path summary, and node types name their paths.</summary>
    public virtual IPathIndex? ByPath => null;

    /// <summary>With this index, the planner chooses among joins by their cost.</summary>
    public virtual IValueIndex? ByValue => null;

    public virtual ITextIndex? ByText => null;

    /// <summary>Whether a node's label gives its ancestors, so that their rows need not be read.</summary>
    public virtual bool ComputesAncestors => false;

    public virtual SqlType LabelType => SqlType.Integer;

    /// <summary>The integer by which callers and the store's other tables know a node.</summary>
    public virtual Field RowId => Field.Id;

    /// <summary>The <see cref="RowId"/> of a node's parent.</summary>
    public virtual Field ParentRowId => Field.Parent;

    protected PlanScope Scope => scope;

    /// <summary>Whether labels are unique across the store, and not only within a document.</summary>
    public virtual bool HasGlobalLabels => false;

    /// <summary>Whether sorting by label alone puts the nodes of all documents in load order.</summary>
    public virtual bool LabelsFollowLoadOrder => false;

    /// <summary>Whether an element's <see cref="Field.Value"/> is NULL exactly when it has a child other than text.</summary>
    public virtual bool StoresSimpleContent => false;

    /// <summary>Whether the schema implements <see cref="Nearest"/>.</summary>
    public virtual bool CanClimb => false;

    public abstract Node Root(Document document);

    /// <summary>A lower bound on the document's labels.</summary>
    public virtual SqlExpr Lowest(Document document) => document.Root;

    /// <summary>The parent, which is known to exist and to have the type. The child may be of any kind.</summary>
    public virtual Node Parent(RowSet rows, Node child, NodeType type) => ById(rows, id => id.Is(child[Field.Parent]), type);

    /// <summary>The nodes whose label meets a condition. They are known to have the type, and are not text.</summary>
    public abstract Node ById(RowSet rows, Func<SqlExpr, SqlExpr> condition, NodeType type);

    /// <summary>The same for a condition on the <see cref="RowId"/>.</summary>
    public virtual Node ByRowId(RowSet rows, Func<SqlExpr, SqlExpr> condition, NodeType type) => ById(rows, condition, type);

    /// <inheritdoc cref="Property.Tier"/>
    public virtual SqlExpr Tier(Node node) => node.Id;

    /// <summary>A NULL of the field's type.</summary>
    public SqlNull Absent(Field field) =>
        new(field == Field.Id || field == Field.End || field == Field.Parent ? LabelType : field.Type);

    /// <summary>Applies <paramref name="extreme"/>, a <c>min()</c> or <c>max()</c>, to labels.</summary>
    public SqlExpr Extreme(SqlExpr label, Func<SqlExpr, SqlExpr> extreme) =>
        LabelType == SqlType.Bytes ? scope.Functions.ExtremeBytes(label, extreme) : extreme(label);

    /// <summary>An integer from which <see cref="ByKeys"/> finds the node again. Namespace nodes have none.</summary>
    public virtual SqlExpr Key(Node node) => node[RowId];

    /// <summary>The nodes whose keys a subquery gives; <paramref name="single"/> when it gives at most one.</summary>
    public virtual Node ByKeys(RowSet rows, SqlSelect keys, bool single, NodeType type) =>
        ByRowId(rows, id => single ? id.Is(new SqlScalar(keys)) : scope.Dialect.Among(id, keys), type);

    /// <summary>Children or attributes, as the target says.</summary>
    public abstract Node Children(RowSet rows, Node parent, NodeType target, Bounds bounds, Demand demand);

    public abstract Node Descendants(RowSet rows, Node context, NodeType target, bool orSelf, Demand demand);

    /// <summary>The context may be an attribute. <paramref name="floor"/> is the lowest label wanted, if there is one.</summary>
    public abstract Node Ancestors(RowSet rows, Node context, NodeType target, bool orSelf, SqlExpr? floor, Demand demand);

    /// <summary>An element's nearest ancestor that has the type and passes the test. Those above it are not tested.</summary>
    public virtual Node Nearest(RowSet rows, Node context, NodeType target, bool orSelf, Func<Node, SqlExpr> test) =>
        throw new NotSupportedException();

    /// <summary>Whether ancestors cost much more than one probe each, so that contexts should share the work.</summary>
    public virtual bool HasCostlyAncestors(NodeType context, NodeType target) => false;

    /// <summary>The nodes of the document that start after one bound and end before the other. No attributes.</summary>
    public abstract Node Between(RowSet rows, NodeType target, Bounds bounds, Demand demand);

    /// <summary>The condition that a node, which is of one of the target's kinds, has its name or path.</summary>
    public abstract SqlExpr Matches(Node node, NodeType target);

    /// <summary>Whether such a node can have NULL for <see cref="Field.Value"/>.</summary>
    public virtual bool MayLackValue(NodeType type) => type.Kinds.Meets(Kinds.Container);

    /// <summary>Joins one row for each piece of text below a node. Returns the piece and its sort key.</summary>
    public abstract (SqlExpr Piece, SqlExpr Order) TextPieces(RowSet rows, Node node);

    /// <summary>
    /// Like <see cref="TextPieces"/>, but in order. A separator, which may be NULL, precedes each but the first.
    /// </summary>
    public virtual (SqlExpr Piece, SqlExpr Separator) WholeText(RowSet rows, Node node)
    {
        var (piece, order) = TextPieces(rows, node);
        return (rows.Sorted(piece, [new(order)]), Terms.Text(""));
    }

    /// <summary>
    /// Whether most of these nodes have no stored value, so that <see cref="WholeText"/> should be used for all.
    /// </summary>
    public virtual bool SeldomHasValue(NodeType type) => type.Kinds == Kinds.Document;

    /// <summary>Joins the stored rows with labels from <paramref name="first"/> to <paramref name="last"/>, in order.</summary>
    public abstract Node Stored(RowSet rows, SqlExpr first, SqlExpr last);

    /// <summary>All the text of a string-value that a <see cref="Stored"/> row holds.</summary>
    public virtual SqlExpr TextIn(Node row) => Terms.If(row.Is(Kinds.Element | Kinds.Text), row[Field.Value]);

    /// <summary>
    /// A column of a <see cref="Stored"/> row that only the schema's own reader of nodes understands. The row is null where the
    /// result has no subtree to read.
    /// </summary>
    public virtual SqlOutput ReadersColumn(Node? row) => new(new SqlNull(SqlType.Text), "unused");
}
