using System.Data.Common;
using System.Diagnostics;
using Microsoft.Data.Sqlite;

namespace XPathSql.Bench.Contenders;

internal static class SqlTimer
{
    /// <summary>Runs a statement that gives one number, and stops it at the limit.</summary>
    public static Sample Run(DbCommand command, TimeSpan limit)
    {
        using var timeout = new CancellationTokenSource(limit);
        using var stop = timeout.Token.Register(
            command.Connection is SqliteConnection sqlite ? () => SQLitePCL.raw.sqlite3_interrupt(sqlite.Handle) : command.Cancel
        );
        command.CommandTimeout = 0;
        try
        {
            var clock = Stopwatch.StartNew();
            var answer = Convert.ToDouble(command.ExecuteScalar(), null);
            return Sample.Answered(clock.Elapsed.TotalMilliseconds, answer);
        }
        catch (Exception failure) when (failure is DbException or OperationCanceledException)
        {
            return timeout.IsCancellationRequested ? new(Status.TimedOut) : new(Status.Failed, Note: failure.Message);
        }
    }
}
