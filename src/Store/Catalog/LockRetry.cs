using System.Diagnostics;
using XPathSql.Databases;

namespace XPathSql.Catalog;

/// <summary>Another transaction blocks a change to some tables.</summary>
/// <param name="reason">What blocks the change.</param>
/// <param name="probe">Throws this exception again for as long as the change is blocked.</param>
internal sealed class BusyException(string reason, Func<Task> probe) : Exception(reason)
{
    public Func<Task> Probe => probe;

    /// <summary>The obstacle is a snapshot and not a lock, so its transaction may have nothing to do with the tables.</summary>
    public bool IsSnapshot { get; init; }
}

/// <summary>
/// Runs work that alters or drops tables, and never waits while it holds locks. If the work is blocked, it is rolled back so that
/// readers and other writers can go on. It is then tried again.
/// </summary>
internal static class LockRetry
{
    private static readonly TimeSpan FirstPause = TimeSpan.FromMilliseconds(25);
    private static readonly TimeSpan LongestPause = TimeSpan.FromMilliseconds(500);

    /// <summary>Runs a change that the user has asked for. It tries for as long as any call waits for a lock.</summary>
    public static async Task<T> OrFailAsync<T>(StoreSql sql, StoreLock? storeLock, Func<Task<T>> work)
    {
        try
        {
            return await RunAsync(sql, storeLock, sql.Database.TableLockTimeout ?? TimeSpan.MaxValue, work).ConfigureAwait(false);
        }
        catch (BusyException busy)
        {
            throw new StoreException($"{busy.Message}; try again when it has ended") { Code = ErrorCode.Transient };
        }
    }

    /// <summary>How long a load waits for the locks that it needs to extend its tables.</summary>
    public static TimeSpan TimeoutOfLoad(StoreSql sql) =>
        sql.Database.TableLockTimeout is { } limit && limit < sql.Database.Options.GrowthPatience
            ? limit
            : sql.Database.Options.GrowthPatience;

    /// <exception cref="BusyException">The time is up. Nothing of the work is left.</exception>
    public static async Task<T> RunAsync<T>(StoreSql sql, StoreLock? storeLock, TimeSpan timeout, Func<Task<T>> work)
    {
        if (!sql.Provider.LocksOutReaders)
            return await work().ConfigureAwait(false);

        var (started, pause) = (Stopwatch.GetTimestamp(), FirstPause);
        for (Func<Task>? probe = null; ; pause = pause * 2 < LongestPause ? pause * 2 : LongestPause)
        {
            try
            {
                if (probe is not null)
                    await TryAsync(() => ProbeAsync(probe)).ConfigureAwait(false);
                T? result = default;
                await TryAsync(async () =>
                    {
                        result = await work().ConfigureAwait(false);
                        return true;
                    })
                    .ConfigureAwait(false);
                return result!;
            }
            catch (BusyException busy)
                when (Stopwatch.GetElapsedTime(started) is var waited
                    && waited < timeout
                    && !(busy.IsSnapshot && waited >= sql.Database.Options.GrowthPatience)
                )
            {
                probe = busy.Probe;
            }
            await Task.Delay(pause, sql.Token).ConfigureAwait(false);
        }

        Task<bool> TryAsync(Func<Task<bool>> attempt) => storeLock?.TryAsync(attempt) ?? sql.TryAsync(attempt);

        // A table may have been dropped meanwhile, which the work will find out.
        async Task<bool> ProbeAsync(Func<Task> probe)
        {
            try
            {
                await probe().ConfigureAwait(false);
            }
            catch (StoreException error) when (sql.Database.Is(error, Failure.MissingTable)) { }
            return false;
        }
    }
}
