using Microsoft.Extensions.Logging;
using XPathSql.Databases;
using XPathSql.Querying;

namespace XPathSql.Sessions;

/// <summary>Where each call of a store gets its connection.</summary>
internal abstract class SessionSource(XmlStoreOptions options)
{
    public XmlStoreOptions Options => options;

    public ILogger? Logger { get; } = options.LoggerFactory?.CreateLogger(Telemetry.Name);

    /// <summary>Whether this serves a <see cref="SharedXmlStore"/>, whose calls are likely to run concurrently.</summary>
    public abstract bool IsShared { get; }

    public abstract ValueTask<StoreSession> TakeAsync(CancellationToken cancellationToken);

    /// <summary><paramref name="mayBeStale"/> means that the store may be gone or the connection broken.</summary>
    public abstract ValueTask ReturnAsync(StoreSession session, bool mayBeStale);

    public Task<T> RunAsync<T>(
        string operation,
        string? xpath,
        Func<StoreSession, StoreSql, Task<T>> work,
        CancellationToken cancellationToken
    ) =>
        RunAsync(
            operation,
            xpath,
            session => work(session, session.Database.With(cancellationToken)),
            (call, _) => call.EndAsync(null),
            cancellationToken
        );

    public Task RunAsync(string operation, Func<StoreSession, StoreSql, Task> work, CancellationToken cancellationToken) =>
        RunAsync(
            operation,
            null,
            async (session, sql) =>
            {
                await work(session, sql).ConfigureAwait(false);
                return true;
            },
            cancellationToken
        );

    /// <summary>Starts a query. The call keeps its connection until the rows have been read.</summary>
    public Task<RunningQuery> StartAsync(string operation, QueryRequest request, CancellationToken cancellationToken) =>
        RunAsync(
            operation,
            request.XPath,
            session => session.Queries.StartAsync(request, cancellationToken),
            (call, query) => query.KeepAsync(call.EndAsync),
            cancellationToken
        );

    private async Task<T> RunAsync<T>(
        string operation,
        string? xpath,
        Func<StoreSession, Task<T>> work,
        Func<StoreCall, T, ValueTask> end,
        CancellationToken cancellationToken
    )
    {
        // The call is made in this method, so that its activity becomes the parent of the driver's activities.
        StoreCall call = new(this, operation, xpath);
        try
        {
            call.Session = await TakeAsync(cancellationToken).ConfigureAwait(false);
            var result = await work(call.Session).ConfigureAwait(false);
            await end(call, result).ConfigureAwait(false);
            return result;
        }
        catch (Exception error)
        {
            var reported = call.Session is { } session ? await session.ExplainAsync(error).ConfigureAwait(false) : error;
            await call.EndAsync(reported).ConfigureAwait(false);
            if (RetryStrategy.ToThrow(reported) is var known && known != error)
                throw known;
            throw;
        }
    }
}
