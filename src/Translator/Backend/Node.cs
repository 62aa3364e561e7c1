using XPathSql.Translator.Binding;
using XPathSql.Translator.Paths;
using XPathSql.Translator.Sql;

namespace XPathSql.Translator.Backend;

/// <summary>Something that can be asked of a node. A schema adds fields of its own for its labels.</summary>
internal sealed record Field(string Name, SqlType Type = SqlType.Integer)
{
    /// <summary>A label that sorts in document order. The shared planner compares labels and never computes with them.</summary>
    public static readonly Field Id = new("id");

    /// <summary>A label at or after all those in the node's subtree, and before all that follow it.</summary>
    public static readonly Field End = new("last");
    public static readonly Field Parent = new("parent");
    public static readonly Field Kind = new("kind");
    public static readonly Field Path = new("path");

    /// <summary>The string-value where it is stored in one piece, else NULL.</summary>
    public static readonly Field Value = new("value", SqlType.Text);

    /// <summary><see cref="Value"/> as a number.</summary>
    public static readonly Field Number = new("num", SqlType.Real);

    /// <summary>
    /// A namespace node shares its element's <see cref="Id"/>, and has ':' and its prefix here. All others have ''.
    /// </summary>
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

    /// <summary>Columns that sort as <see cref="Identity"/> does, where an index has them and not that.</summary>
    public Func<IEnumerable<SqlExpr>>? IndexOrder { get; init; }

    /// <summary>The parent, where the same query has already joined it.</summary>
    public Node? JoinedParent { get; init; }

    /// <summary>It was found through an index that does not hold <see cref="Field.Parent"/>.</summary>
    public bool LacksParent { get; init; }

    /// <summary>Its fields are formulas over another node's, and grow with each such step.</summary>
    public bool IsComputed { get; init; }

    /// <summary>What tells the node from all others in its document, and sorts it among them.</summary>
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
    /// <summary>One evaluation has at most one.</summary>
    public bool IsSingle { get; init; }

    public NodeType Type => Node.Type;

    /// <summary>The same nodes, with one more field.</summary>
    public NodeStream With(Field added, SqlExpr value) =>
        this with
        {
            Node = new(Type, field => field == added ? value : Node[field]),
        };

    /// <summary>What sorts the nodes of one evaluation; nothing when there cannot be two.</summary>
    public IReadOnlyList<SqlOrder> Order(bool descending = false) => IsSingle ? [] : Node.Order(descending);
}
