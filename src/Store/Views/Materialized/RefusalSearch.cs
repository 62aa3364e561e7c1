using XPathSql.Storage;

namespace XPathSql.Views;

/// <summary>
/// Tables refuse the rows of some of a load's documents. The load must undo its upkeep, and do it without those.
/// </summary>
internal sealed class RefusedDocumentsException(IReadOnlyDictionary<long, StoreException> reasons)
    : Exception("tables refuse the rows of some documents")
{
    /// <summary>The error for each of them, by its id.</summary>
    public IReadOnlyDictionary<long, StoreException> Reasons => reasons;
}

/// <summary>
/// Writes the rows of a load's documents. If a table refuses, it halves the load until it knows whose rows those are.
/// </summary>
internal sealed class RefusalSearch(MaterializedTables tables, List<UpkeepTarget> targets, DocumentChanges changes)
{
    private readonly Dictionary<long, StoreException> refused = [];

    /// <exception cref="RefusedDocumentsException">Some documents cannot be stored.</exception>
    public async Task RunAsync()
    {
        await SearchAsync([.. changes.Added]).ConfigureAwait(false);

        // A document may have been refused only for a value that a later one has given up since.
        for (var before = changes.Added.Count; refused.Count > 0 && refused.Count < before;)
        {
            long[] again = [.. refused.Keys.Order()];
            before = again.Length;
            refused.Clear();
            await SearchAsync(again).ConfigureAwait(false);
        }
        if (refused.Count > 0)
            throw new RefusedDocumentsException(refused);
    }

    private async Task SearchAsync(long[] documents)
    {
        Task WriteAsync() => Reconciliation.RunAsync(tables, targets, changes.Only(documents));
        if (
            await tables.Sql.AttemptAsync(WriteAsync, error => error.Code == ErrorCode.Conflict).ConfigureAwait(false)
            is not { } refusal
        )
            return;
        if (documents is [var only])
        {
            refused[only] = refusal;
            return;
        }
        await SearchAsync(documents[..(documents.Length / 2)]).ConfigureAwait(false);
        await SearchAsync(documents[(documents.Length / 2)..]).ConfigureAwait(false);
    }
}
