using System.Data.Common;
using System.Diagnostics;
using XPathSql.Databases;
using XPathSql.Providers;

namespace XPathSql.Sessions;

/// <summary>Gives each call its own connection. The error after <see cref="Close"/> names the <c>owner</c>.</summary>
internal sealed class OwnConnections(Func<DbConnection> create, XmlStoreOptions options, StoreCache cache, Type owner)
    : SessionSource(options)
{
    private readonly Lock gate = new();
    private ConnectionPool? pool;
    private bool isClosed;

    public StoreCache Cache => cache;

    public override bool IsShared => true;

    public override async ValueTask<StoreSession> TakeAsync(CancellationToken cancellationToken)
    {
        var connection = await Pool().TakeAsync(cache.Forget, cancellationToken).ConfigureAwait(false);
        try
        {
            return await cache.OpenAsync(ProviderList.Attach(connection, Options), cancellationToken).ConfigureAwait(false);
        }
        catch
        {
            await connection.DisposeAsync().ConfigureAwait(false);
            throw;
        }
    }

    public override ValueTask ReturnAsync(StoreSession session, bool mayBeStale)
    {
        cache.Update(session, mayBeStale);
        return pool?.ReturnAsync(session.Database.Connection, mayBeStale) ?? throw new UnreachableException();
    }

    public void Close()
    {
        lock (gate)
            isClosed = true;
        pool?.Close();
    }

    /// <summary>A data source shows its kind of database only through a connection. That sample is never opened.</summary>
    private ConnectionPool Pool()
    {
        lock (gate)
        {
            ObjectDisposedException.ThrowIf(isClosed, owner);
            if (pool is not null)
                return pool;
            using var sample = create();
            return pool = ProviderList.For(sample).CreatePool(create);
        }
    }
}
