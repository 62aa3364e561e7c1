using System.Diagnostics;
using SQLitePCL;

namespace XPathSql.Providers.Sqlite;

/// <summary>
/// Stops one SQLite statement, through the connection's progress handler. The driver's own cancellation does nothing, and
/// <c>sqlite3_interrupt</c> would stop the caller's other statements too.
/// </summary>
internal sealed class SqliteInterrupter(sqlite3 handle)
{
    /// <summary>Some tens of microseconds.</summary>
    private const int InstructionsPerCheck = 4000;

    private int users;
    private CancellationToken token;
    private TimeSpan? limit;
    private long started;

    /// <summary>Setting the handler costs more than reading a row, so it stays while any statement may need it.</summary>
    public void Install()
    {
        if (users++ == 0)
            raw.sqlite3_progress_handler(handle, InstructionsPerCheck, self => ((SqliteInterrupter)self).IsDue ? 1 : 0, this);
    }

    public void Uninstall()
    {
        if (--users == 0)
            raw.sqlite3_progress_handler(handle, 0, null, null);
    }

    /// <summary>Until <see cref="Disarm"/>, the connection's statements stop on cancellation or after the given time.</summary>
    public void Arm(TimeSpan? longest, CancellationToken cancellationToken) =>
        (token, limit, started) = (cancellationToken, longest, longest is null ? 0 : Stopwatch.GetTimestamp());

    public void Disarm() => (token, limit) = (default, null);

    public bool IsDue => token.IsCancellationRequested || (limit is { } longest && Stopwatch.GetElapsedTime(started) > longest);
}
