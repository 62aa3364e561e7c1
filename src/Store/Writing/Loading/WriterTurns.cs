using System.Diagnostics;

namespace XPathSql.Writing;

/// <summary>
/// Pauses a long load now and then, where the database has no queue for its lock. Other writers poll for the lock, and would
/// never find it free in the instant between two transactions.
/// </summary>
internal sealed class WriterTurns
{
    private static readonly TimeSpan Turn = TimeSpan.FromMilliseconds(800);

    /// <summary>Longer than the 150 ms for which Microsoft.Data.Sqlite sleeps between its tries.</summary>
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(200);

    private long? turnStarted;

    /// <summary>Call it before each transaction, with the timestamp since which the load has held no lock.</summary>
    public async Task WaitAsync(long freeSince, CancellationToken cancellationToken)
    {
        var left = Pause - Stopwatch.GetElapsedTime(freeSince);
        if (turnStarted is { } started && left > TimeSpan.Zero)
        {
            if (Stopwatch.GetElapsedTime(started) < Turn)
                return;
            await Task.Delay(left, cancellationToken).ConfigureAwait(false);
        }

        turnStarted = Stopwatch.GetTimestamp();
    }
}
