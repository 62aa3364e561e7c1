using XPathSql.Translator;
using XPathSql.Translator.Binding;
using XPathSql.Translator.Paths;
using XPathSql.Translator.Statements;

namespace XPathSql.Querying;

/// <summary>Reads the rows of one kind of statement as a sequence of results.</summary>
internal abstract class ResultCursor(RunningQuery query)
{
    private (string Document, XPathResultKind Kind, long Id, StoredName? Name) current = ("", default, 0, null);

    public string Document
    {
        get => Current.Document;
        protected set => current.Document = value;
    }

    public XPathResultKind Kind
    {
        get => Current.Kind;
        protected set => current.Kind = value;
    }

    public long Id
    {
        get => Current.Id;
        protected set => current.Id = value;
    }

    public StoredName? Name => Current.Name;

    /// <summary>For a namespace node, which has its element's id, the prefix that tells it apart. Otherwise null.</summary>
    public string? NamespacePrefix => Kind == XPathResultKind.Namespace ? Name?.LocalName : null;

    public object? Scalar { get; protected set; }

    public string? Location { get; protected set; }

    protected RunningQuery Query => query;

    /// <summary><see cref="Describe"/> has not read the current row yet. It runs when a property is first needed.</summary>
    protected bool IsUndescribed { get; set; }

    private ref (string Document, XPathResultKind Kind, long Id, StoredName? Name) Current
    {
        get
        {
            if (IsUndescribed)
                Describe();
            IsUndescribed = false;
            return ref current;
        }
    }

    public static ResultCursor For(RunningQuery query) =>
        query.Prepared.Bound switch
        {
            { Request.Kind: StatementKind.Count } => new CountCursor(query),
            { Type: not XPathType.NodeSet and var type } => new ScalarCursor(query, type),
            { Request.Kind: StatementKind.Locations } => new LocationCursor(query),
            { Request.Kind: StatementKind.Text } => new TextCursor(query),
            _ => new SubtreeCursor(query),
        };

    public abstract ValueTask<bool> MoveNextAsync();

    public virtual ValueTask WriteAsync(NodeOutput output) =>
        throw new InvalidOperationException("a reader of locations has no content");

    /// <summary>The current row's name; null for text. A namespace node's rank is a colon and its prefix.</summary>
    protected StoredName? NameAt(int path, int? rank = null) =>
        rank is { } column && query.Row.GetString(column) is [':', .. var prefix] ? new(-1, NodeKind.Namespace, "", prefix, "")
        : query.Row.IsNull(path) ? null
        : query.Prepared.Catalog.NameOfPath(query.Row.Int(path));

    protected virtual void Describe() { }

    protected void SetName(StoredName? name)
    {
        current.Name = name;
        Kind = name?.Kind switch
        {
            null => XPathResultKind.Text,
            NodeKind.Element => XPathResultKind.Element,
            NodeKind.Attribute => XPathResultKind.Attribute,
            NodeKind.Comment => XPathResultKind.Comment,
            NodeKind.ProcessingInstruction => XPathResultKind.ProcessingInstruction,
            NodeKind.Namespace => XPathResultKind.Namespace,
            _ => XPathResultKind.Document,
        };
    }
}

internal sealed class ScalarCursor(RunningQuery query, XPathType type) : ResultCursor(query)
{
    public override async ValueTask<bool> MoveNextAsync()
    {
        if (!await Query.ReadAsync().ConfigureAwait(false))
            return false;
        var row = Query.Row;
        Document = row.GetString(0);
        (Kind, Scalar) = type switch
        {
            XPathType.Number => (
                XPathResultKind.NumberValue,
                row.IsNull(1) ? double.NaN : Convert.ToDouble(row.GetValue(1), null)
            ),
            XPathType.Boolean => (XPathResultKind.BooleanValue, row.GetBoolean(1)),
            _ => (XPathResultKind.StringValue, (object)row.GetString(1)),
        };
        return true;
    }
}

/// <summary>Gives one total. Node counts come in several rows only when each document gets its own statement.</summary>
internal sealed class CountCursor(RunningQuery query) : ResultCursor(query)
{
    public override async ValueTask<bool> MoveNextAsync()
    {
        if (Scalar is not null)
            return false;
        var bound = Query.Prepared.Bound;
        long total = 0;
        while (await Query.ReadAsync().ConfigureAwait(false))
            total +=
                bound.Type != XPathType.NodeSet ? 1
                : Query.Row.IsNull(0) ? 0
                : Query.Row.Long(0);
        total = Math.Max(total - bound.Request.Options.Offset, 0);
        (Kind, Scalar) = (XPathResultKind.NumberValue, (double)Math.Min(total, bound.Request.Options.Limit ?? total));
        return true;
    }
}
