using XPathSql.Databases;
using XPathSql.Translator.Statements;

namespace XPathSql.Querying;

/// <summary>Nodes with their string-values, each in one row or followed by more pieces.</summary>
internal sealed class TextCursor(RunningQuery query) : ResultCursor(query)
{
    private const int DocumentColumn = 0;
    private const int ValueColumn = 1;
    private const int IdColumn = 2;
    private const int PathColumn = 3;
    private const int RankColumn = 4;

    private bool? hasPieces;

    /// <summary>The reader stands on the first row of a result that has not been announced.</summary>
    private bool nextIsRead;
    private bool isUnwritten;

    public override async ValueTask<bool> MoveNextAsync()
    {
        IsUndescribed = false;
        while (!nextIsRead)
        {
            if (!await Query.ReadAsync().ConfigureAwait(false))
                return isUnwritten = false;
            hasPieces ??= Query.Row.GetName(ValueColumn) == ContentStatements.Piece;
            nextIsRead = hasPieces == false || !Query.Row.IsNull(DocumentColumn);
        }

        nextIsRead = false;
        if (hasPieces == true)
            Describe();
        else
            IsUndescribed = true;
        return isUnwritten = true;
    }

    public override ValueTask WriteAsync(NodeOutput output)
    {
        if (output.Xml is not null)
            throw new InvalidOperationException("a reader of text has no markup");
        if (!isUnwritten)
            throw new InvalidOperationException("there is no current node, or its content has been read already");
        isUnwritten = false;
        Query.Row.WriteText(ValueColumn, output.Value);
        return hasPieces == true && (Kind is XPathResultKind.Element or XPathResultKind.Document)
            ? WritePiecesAsync(output)
            : default;
    }

    protected override void Describe()
    {
        var row = Query.Row;
        (Document, Id) = (row.GetString(DocumentColumn), row.Int64(IdColumn));
        Arrive(NameAt(PathColumn, row.FieldCount > RankColumn ? RankColumn : null));
    }

    private async ValueTask WritePiecesAsync(NodeOutput output)
    {
        while (await Query.ReadAsync().ConfigureAwait(false) && !(nextIsRead = !Query.Row.IsNull(DocumentColumn)))
        {
            Query.Row.WriteText(ValueColumn, output.Value);
            if (output.IsFull)
                await output.SendAsync().ConfigureAwait(false);
        }
    }
}
