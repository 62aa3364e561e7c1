using XPathSql.Databases;
using XPathSql.Translator;

namespace XPathSql.Querying;

/// <summary>Nodes, each followed by the rest of its string-value in pieces.</summary>
internal sealed class TextCursor(RunningQuery query) : ResultCursor(query)
{
    private const int DocumentColumn = 0;
    private const int ValueColumn = 1;
    private const int IdColumn = 2;
    private const int PathColumn = 3;
    private const int RankColumn = 4;

    /// <summary>Set while the reader stands on the first row of a result that has not been announced.</summary>
    private string? nextDocument;
    private bool isUnwritten;

    public override async ValueTask<bool> MoveNextAsync()
    {
        while (nextDocument is null)
        {
            if (!await Query.ReadAsync().ConfigureAwait(false))
                return isUnwritten = false;
            nextDocument = Query.Row.TextOrNull(DocumentColumn);
        }

        var row = Query.Row;
        (Document, Id, nextDocument) = (nextDocument, row.Int64(IdColumn), null);
        Arrive(
            row.FieldCount > RankColumn && row.GetString(RankColumn) is [':', .. var prefix]
                ? new(-1, NodeKind.Namespace, "", prefix, "")
            : row.Int64(PathColumn) is >= 0 and var path ? Query.Prepared.Catalog.NameOfPath((int)path)
            : null
        );
        return isUnwritten = true;
    }

    public override async ValueTask WriteAsync(NodeOutput output)
    {
        if (output.Xml is not null)
            throw new InvalidOperationException("a reader of text has no markup");
        if (!isUnwritten)
            throw new InvalidOperationException("there is no current node, or its content has been read already");
        isUnwritten = false;
        output.Value?.Write(Query.Row.TextOrNull(ValueColumn));
        if (Kind is not (XPathResultKind.Element or XPathResultKind.Document))
            return;
        while (await Query.ReadAsync().ConfigureAwait(false) && (nextDocument = Query.Row.TextOrNull(DocumentColumn)) is null)
        {
            output.Value?.Write(Query.Row.TextOrNull(ValueColumn));
            if (output.IsFull)
                await output.SendAsync().ConfigureAwait(false);
        }
    }
}
