using XPathSql.Databases;
using XPathSql.Shredder;

namespace XPathSql.Loading;

/// <summary>The most that one group takes, unless a single document is larger.</summary>
internal readonly record struct GroupSize(int Documents, long Bytes)
{
    public static GroupSize Usual => new(10_000, 32 << 20);

    /// <summary>Small enough to keep every job busy, and the wait short when one of them must lock the store.</summary>
    public static GroupSize Parallel => new(500, 2 << 20);
}

/// <summary>
/// Deals inputs out in groups. Ids are reserved as they are dealt, so load order is input order with any number of jobs.
/// </summary>
internal sealed class InputQueue(IEnumerable<DocumentInput> inputs) : IDisposable
{
    private readonly SemaphoreSlim turn = new(1);
    private readonly IEnumerator<DocumentInput> source = inputs.GetEnumerator();
    private bool? hasCurrent;

    public bool IsDrained => hasCurrent == false;

    public async Task<List<PendingDocument>> TakeAsync(Database database, GroupSize size, CancellationToken cancellationToken)
    {
        await turn.WaitAsync(cancellationToken).ConfigureAwait(false);
        try
        {
            var group = new List<DocumentInput>();
            var names = new HashSet<string>();
            var bytes = 0L;
            hasCurrent ??= source.MoveNext();

            // A name that comes again waits for the next group, where it meets the first as a stored document.
            while (hasCurrent == true && group.Count < size.Documents && bytes < size.Bytes && names.Add(source.Current.Name))
            {
                cancellationToken.ThrowIfCancellationRequested();
                group.Add(source.Current);
                bytes += source.Current.Length ?? 0;
                hasCurrent = source.MoveNext();
            }

            var ids = await database.ReserveDocumentIdsAsync(group.Count, cancellationToken).ConfigureAwait(false);
            return [.. group.Zip(ids, (input, id) => new PendingDocument(input, id))];
        }
        finally
        {
            turn.Release();
        }
    }

    public void Dispose()
    {
        source.Dispose();
        turn.Dispose();
    }
}
