using XPathSql.Storage;

namespace XPathSql.Views;

/// <summary>
/// Materialized tables refuse the rows of some documents. The load must undo its table changes, and retry without those
/// documents.
/// </summary>
internal sealed class RefusedDocumentsException(IReadOnlyDictionary<long, StoreException> reasons)
    : Exception("tables refuse the rows of some documents")
{
    /// <summary>The error for each of them, by its id.</summary>
    public IReadOnlyDictionary<long, StoreException> Reasons => reasons;
}

/// <summary>Writes the rows of a load's documents. If a table refuses a row, it bisects the load to find the cause.</summary>
internal sealed class RefusalSearch(MaterializedTables tables, List<UpkeepTarget> targets, DocumentChanges changes)
{
    private readonly Dictionary<long, StoreException> refused = [];

    /// <exception cref="RefusedDocumentsException">Some documents cannot be stored.</exception>
    public async Task RunAsync()
    {
        await SearchAsync([.. changes.Added]).ConfigureAwait(false);

        // Try the refused documents again. A later document may have freed the unique value that one of them needed.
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
