using System.Data.Common;

namespace XPathSql.Databases;

/// <summary>What a transaction is for, which decides its isolation and what the connection's command timeout limits.</summary>
internal enum Access
{
    /// <summary>Reads one snapshot. The timeout limits each statement.</summary>
    Read,

    /// <summary>Reads one snapshot. The caller's own deadline replaces the timeout.</summary>
    TimedRead,

    /// <summary>Reads the whole store, however long that takes. The timeout limits each wait for a lock.</summary>
    FullScan,

    /// <summary>The timeout limits each wait for a lock.</summary>
    Write,
}

/// <summary>
/// The library's own transaction, or a savepoint in one that was already open. Once it has ended, a further commit or rollback
/// does nothing. It must end before the caller uses the connection again, or a rollback would undo the caller's work too.
/// </summary>
internal sealed class Transaction(Access access, bool isOwn, Func<CancellationToken, Task> commit, Func<Task> rollback)
{
    public const string Undo = "ROLLBACK TO SAVEPOINT xpathsql";

    private const string Release = "RELEASE SAVEPOINT xpathsql";

    public Access Access => access;

    public bool IsOwn => isOwn;

    public bool HasEnded { get; private set; }

    /// <summary>Opens a savepoint. Its commands ignore cancellation, which would abort the enclosing transaction.</summary>
    public static async Task<Transaction> SavepointAsync(Database database, Access access)
    {
        await RunAsync("SAVEPOINT xpathsql").ConfigureAwait(false);
        return new(access, isOwn: false, _ => RunAsync(Release), () => RunAsync($"{Undo}; {Release}"));

        Task RunAsync(string sql) => database.With(CancellationToken.None).ExecuteVerbatimAsync(sql);
    }

    /// <summary>The same transaction, with an action to run just before it commits.</summary>
    public Transaction BeforeCommit(Func<Task> action) =>
        new(
            access,
            isOwn,
            async cancellationToken =>
            {
                await action().ConfigureAwait(false);
                await commit(cancellationToken).ConfigureAwait(false);
            },
            rollback
        );

    public async Task CommitAsync(CancellationToken cancellationToken)
    {
        if (HasEnded)
            return;
        cancellationToken.ThrowIfCancellationRequested();
        await commit(cancellationToken).ConfigureAwait(false);
        HasEnded = true;
    }

    public async Task RollbackAsync()
    {
        if (HasEnded)
            return;
        HasEnded = true;
        try
        {
            await rollback().ConfigureAwait(false);
        }
        catch (Exception error) when (error is DbException or StoreException or InvalidOperationException)
        {
            // A lost connection or a full disk has undone the work already, and that is the failure to report.
        }
    }

    /// <summary>Notes that the caller has ended it, by closing the connection or ending the enclosing transaction.</summary>
    public void Abandon() => HasEnded = true;
}
