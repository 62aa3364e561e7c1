using XPathSql.Schemas.Reading;

namespace XPathSql.Querying;

/// <summary>Reads results that may span several rows. Only the first row of a result has the document's name.</summary>
internal abstract class ContentCursor(RunningQuery query) : ResultCursor(query)
{
    protected const int DocumentColumn = NodeReader.DocumentColumn;

    /// <summary>The current row starts a result that <see cref="MoveNextAsync"/> has not returned yet.</summary>
    private bool nextIsRead;
    private bool isUnwritten;

    protected virtual bool IsFirstRow => !Query.Row.IsNull(DocumentColumn);

    /// <summary>Whether a result's name and id are read only when asked for. Each result must then be one row.</summary>
    protected virtual bool DescribesOnDemand => false;

    protected bool HasSubtree => Kind is XPathResultKind.Element or XPathResultKind.Document;

    public override async ValueTask<bool> MoveNextAsync()
    {
        IsUndescribed = false;
        while (!nextIsRead)
        {
            if (!await Query.ReadAsync().ConfigureAwait(false))
                return isUnwritten = false;
            nextIsRead = IsFirstRow;
        }

        nextIsRead = false;
        if (DescribesOnDemand)
            IsUndescribed = true;
        else
            Describe();
        return isUnwritten = true;
    }

    /// <summary>Call it once for each result, before its content is written.</summary>
    protected void BeginWriting()
    {
        if (!isUnwritten)
            throw new InvalidOperationException("there is no current node, or its content has been read already");
        isUnwritten = false;
    }

    /// <summary>Passes each further row of the current result to <see cref="WriteRow"/>.</summary>
    protected async ValueTask WriteRestAsync(NodeOutput output)
    {
        while (await Query.ReadAsync().ConfigureAwait(false) && !(nextIsRead = IsFirstRow))
        {
            WriteRow(output);
            if (output.IsFull)
                await output.SendAsync().ConfigureAwait(false);
        }
    }

    protected abstract void WriteRow(NodeOutput output);
}
