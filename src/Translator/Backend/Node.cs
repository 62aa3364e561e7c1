using XPathSql.Translator.Binding;
using XPathSql.Translator.Paths;
using XPathSql.Translator.Sql;

namespace XPathSql.Translator.Backend;

/// <summary>A property of a node, named for its alias in subqueries. A schema may add fields of its own.</summary>
internal sealed record Field(string Name, SqlType Type = SqlType.Integer)
{
    /// <summary>A label that sorts in document order. Only the schema computes with labels; shared code compares them.</summary>
    public static readonly Field Id = new("id");

    /// <summary>A label that is at or after every label in the node's subtree, and before every later one.</summary>
    public static readonly Field End = new("last");
    public static readonly Field Parent = new("parent");
    public static readonly Field Kind = new("kind");
    public static readonly Field Path = new("path");

    /// <summary>The string-value if it is stored in one piece, and otherwise NULL.</summary>
    public static readonly Field Value = new("value", SqlType.Text);

    /// <summary><see cref="Value"/> as a number.</summary>
    public static readonly Field Number = new("num", SqlType.Real);

    /// <summary>Tells a namespace node from its element, whose label it shares: ':' and the prefix. Else empty.</summary>
    public static readonly Field Rank = new("rank", SqlType.Text);
}

/// <summary>The node in each row of a query. A field's SQL is made when first asked for, so unused ones cost nothing.</summary>
internal sealed class Node(NodeType type, Func<Field, SqlExpr> fields)
{
    private readonly Dictionary<Field, SqlExpr> _known = [];

    public NodeType Type => type;

    public Kinds Kinds => type.Kinds;

    public SqlExpr Id => this[Field.Id];

    public SqlExpr End => this[Field.End];

    /// <summary>Other keys that give the order of <see cref="Identity"/>, and that an index can supply.</summary>
    public Func<IEnumerable<SqlExpr>>? IndexOrder { get; init; }

    /// <summary>The parent, where the same query has already joined it.</summary>
    public Node? JoinedParent { get; init; }

    /// <summary>The node was found through an index that does not hold <see cref="Field.Parent"/>.</summary>
    public bool LacksParent { get; init; }

    /// <summary>The node's fields are formulas over another node's, so they grow with each such step.</summary>
    public bool IsComputed { get; init; }

    /// <summary>The keys that identify the node in its document, and sort it in document order.</summary>
    public IReadOnlyList<SqlExpr> Identity =>
        [.. (Kinds.Meets(Kinds.Namespace) ? [Id, this[Field.Rank]] : new[] { Id }).Where(key => key is not SqlConstant)];

    public SqlExpr this[Field field]
    {
        get
        {
            ExpressionLimits.CheckStack();
            if (field == Field.Kind && Kinds.Members() is [var only])
                return (int)only;
            if (field == Field.Path && type.Paths is [{ Kind: not NodeKind.Text } path])
                return path.Id;
            if (field == Field.Rank && !Kinds.Meets(Kinds.Namespace))
                return Terms.Text("");
            return _known.TryGetValue(field, out var value) ? value : _known[field] = fields(field);
        }
    }

    public Node As(NodeType narrower) => With(narrower, IndexOrder, JoinedParent);

    public Node SortedBy(Func<IEnumerable<SqlExpr>> keys) => With(type, keys, JoinedParent);

    public Node ChildOf(Node parent) => With(type, IndexOrder, parent);

    /// <summary>The condition that the node is of one of the kinds.</summary>
    public SqlExpr Is(Kinds kinds) =>
        Kinds.Within(kinds) ? Terms.True : this[Field.Kind].In((Kinds & kinds).Members().Select(kind => (int)kind));

    public IReadOnlyList<SqlOrder> Order(bool descending = false) =>
        [.. (IndexOrder?.Invoke() ?? Identity).Select(key => new SqlOrder(key, descending))];

    private Node With(NodeType other, Func<IEnumerable<SqlExpr>>? order, Node? parent) =>
        new(other, field => this[field])
        {
            IndexOrder = order,
            JoinedParent = parent,
            LacksParent = LacksParent,
            IsComputed = IsComputed,
        };
}

/// <summary>The row of the document table that a query is working in.</summary>
internal sealed class Document(Func<string, SqlExpr> columns)
{
    public SqlExpr Id => columns("id");

    public SqlExpr Root => columns("root");

    public SqlExpr Last => columns("last");

    public SqlExpr this[string column] => columns(column);
}

/// <summary>Rows that each hold a node.</summary>
internal sealed record NodeStream(RowSet Rows, Node Node)
{
    /// <summary>One evaluation gives at most one node.</summary>
    public bool IsSingle { get; init; }

    public NodeType Type => Node.Type;

    /// <summary>The same nodes, with one more field.</summary>
    public NodeStream With(Field added, SqlExpr value) =>
        this with
        {
            Node = new(Type, field => field == added ? value : Node[field]),
        };

    /// <summary>The sort keys for the nodes of one evaluation. A single node needs none.</summary>
    public IReadOnlyList<SqlOrder> Order(bool descending = false) => IsSingle ? [] : Node.Order(descending);
}
