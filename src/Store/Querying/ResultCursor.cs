using XPathSql.Databases;
using XPathSql.Translator;
using XPathSql.Translator.Binding;
using XPathSql.Translator.Paths;

namespace XPathSql.Querying;

/// <summary>Reads one shape of statement as a sequence of results.</summary>
internal abstract class ResultCursor(RunningQuery query)
{
    public string Document { get; protected set; } = "";

    public XPathResultKind Kind { get; protected set; }

    public long Id { get; protected set; }

    public StoredName? Name { get; private set; }

    public object? Scalar { get; protected set; }

    public string? Location { get; protected set; }

    protected RunningQuery Query => query;

    public static ResultCursor For(RunningQuery query) =>
        query.Prepared.Bound switch
        {
            { Request.Shape: Shape.Count } => new CountCursor(query),
            { Type: not XPathType.NodeSet and var type } => new ScalarCursor(query, type),
            { Request.Shape: Shape.Locations } => new LocationCursor(query),
            { Request.Shape: Shape.Text } => new TextCursor(query),
            _ => new SubtreeCursor(query),
        };

    public abstract ValueTask<bool> MoveNextAsync();

    public virtual ValueTask WriteAsync(NodeOutput output) =>
        throw new InvalidOperationException("a reader of locations has no content");

    /// <summary>
    /// The name on the current row, which is null for text. A rank marks a namespace node, and holds its prefix.
    /// </summary>
    protected StoredName? NameAt(int path, int? rank = null) =>
        rank is { } column && query.Row.GetString(column) is [':', .. var prefix] ? new(-1, NodeKind.Namespace, "", prefix, "")
        : query.Row.IsDBNull(path) ? null
        : query.Prepared.Catalog.NameOfPath(query.Row.Int(path));

    protected void Arrive(StoredName? name)
    {
        Name = name;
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
                row.IsDBNull(1) ? double.NaN : Convert.ToDouble(row.GetValue(1), null)
            ),
            XPathType.Boolean => (XPathResultKind.BooleanValue, row.GetBoolean(1)),
            _ => (XPathResultKind.StringValue, (object)row.GetString(1)),
        };
        return true;
    }
}

/// <summary>One result in all. There is more than one row of node counts only when documents are asked one by one.</summary>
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
                : Query.Row.IsDBNull(0) ? 0
                : Query.Row.Long(0);
        (Kind, Scalar) = (XPathResultKind.NumberValue, (double)Math.Min(total, bound.Request.Options.Limit ?? total));
        return true;
    }
}
