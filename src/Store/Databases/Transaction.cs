using System.Data.Common;

namespace XPathSql.Databases;

/// <summary>
/// A transaction of the library's own, or a savepoint in one that was open already. Only its first ending counts.
/// </summary>
internal sealed class Transaction(bool isOwn, Func<CancellationToken, Task> commit, Func<Task> rollback)
{
    private bool ended;

    public bool IsOwn { get; } = isOwn;

    public static async Task<Transaction> SavepointAsync(Database database, Action? onEnd = null)
    {
        await database.ExecuteAsync("SAVEPOINT xpathsql", CancellationToken.None).ConfigureAwait(false);
        return new(isOwn: false, _ => EndAsync(undo: false), () => EndAsync(undo: true));

        async Task EndAsync(bool undo)
        {
            onEnd?.Invoke();
            if (undo)
                await database.ExecuteAsync("ROLLBACK TO SAVEPOINT xpathsql", CancellationToken.None).ConfigureAwait(false);
            await database.ExecuteAsync("RELEASE SAVEPOINT xpathsql", CancellationToken.None).ConfigureAwait(false);
        }
    }

    public async Task CommitAsync(CancellationToken cancellationToken)
    {
        if (ended)
            return;
        cancellationToken.ThrowIfCancellationRequested();
        await commit(cancellationToken).ConfigureAwait(false);
        ended = true;
    }

    public async Task RollbackAsync()
    {
        if (ended)
            return;
        ended = true;
        try
        {
            await rollback().ConfigureAwait(false);
        }
        catch (Exception error) when (error is DbException or StoreException or InvalidOperationException)
        {
            // A lost connection or a full disk has undone the work already, and that is the failure to report.
        }
    }
}
