using System.Diagnostics;
using XPathSql.Databases;

namespace XPathSql.Sessions;

/// <summary>One call of a store, from taking a connection until giving it back.</summary>
internal sealed class StoreCall(SessionSource source, string operation, string? xpath)
{
    public const string Drop = "drop";

    private readonly long started = Stopwatch.GetTimestamp();
    private readonly Activity? activity = Telemetry.Start(operation, source.Options.Name, xpath);
    private bool hasEnded;

    public StoreSession? Session { get; set; }

    public async ValueTask EndAsync(Exception? error)
    {
        if (hasEnded)
            return;
        hasEnded = true;
        if (Session is not null)
            await source
                .ReturnAsync(
                    Session,
                    operation == Drop || error is StoreException { Code: ErrorCode.StoreFailure or ErrorCode.StoreNotFound }
                )
                .ConfigureAwait(false);
        Telemetry.End(
            new(operation, source.Options.Name, Session?.Database.Provider, xpath, Stopwatch.GetElapsedTime(started), error),
            activity,
            source.Logger
        );
    }
}
