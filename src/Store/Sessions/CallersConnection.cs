using System.Data.Common;
using XPathSql.Providers;

namespace XPathSql.Sessions;

/// <summary>Every call uses one connection, which the caller opens and closes.</summary>
internal sealed class CallersConnection : SessionSource
{
    private readonly DbConnection connection;
    private readonly bool creates;
    private readonly StoreCache? cache;

    public CallersConnection(DbConnection connection, XmlStoreOptions options, bool creates)
        : base(options) => (this.connection, this.creates) = (connection, creates);

    public CallersConnection(DbConnection connection, XmlStoreOptions options, StoreCache cache)
        : base(options) => (this.connection, this.cache) = (connection, cache);

    /// <summary>Null until the first call.</summary>
    public StoreSession? Session { get; private set; }

    public override bool IsShared => cache is not null;

    public override async ValueTask<StoreSession> TakeAsync(CancellationToken cancellationToken) =>
        Session ??= cache is null
            ? await StoreSession
                .OpenAsync(ProviderList.Attach(connection, Options), creates, cancellationToken)
                .ConfigureAwait(false)
            : await cache.OpenAsync(ProviderList.Attach(connection, Options), cancellationToken).ConfigureAwait(false);

    public override ValueTask ReturnAsync(StoreSession session, bool mayBeStale)
    {
        cache?.Update(session, mayBeStale);
        if (mayBeStale && cache is not null)
            Session = null;
        return default;
    }
}
