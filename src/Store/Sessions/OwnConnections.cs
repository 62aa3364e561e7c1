using System.Data.Common;
using System.Diagnostics;
using XPathSql.Databases;
using XPathSql.Providers;

namespace XPathSql.Sessions;

/// <summary>Gives each call a connection of its own. A call after <see cref="Close"/> fails with the name of the <c>owner</c>.</summary>
internal sealed class OwnConnections(Func<DbConnection> create, XmlStoreOptions options, StoreMemory memory, Type owner)
    : SessionSource(options)
{
    private readonly Lock gate = new();
    private ConnectionPool? pool;
    private bool isClosed;

    public StoreMemory Memory => memory;

    public override bool IsShared => true;

    public override async ValueTask<StoreSession> TakeAsync(CancellationToken cancellationToken)
    {
        var connection = await Pool().TakeAsync(memory.Forget, cancellationToken).ConfigureAwait(false);
        try
        {
            return await memory.OpenAsync(ProviderList.Attach(connection, Options), cancellationToken).ConfigureAwait(false);
        }
        catch
        {
            await connection.DisposeAsync().ConfigureAwait(false);
            throw;
        }
    }

    public override ValueTask ReturnAsync(StoreSession session, bool isDoubtful)
    {
        memory.Learn(session, isDoubtful);
        return pool?.ReturnAsync(session.Database.Connection, isDoubtful) ?? throw new UnreachableException();
    }

    public void Close()
    {
        lock (gate)
            isClosed = true;
        pool?.Close();
    }

    /// <summary>A data source tells which database it leads to only by making a connection, which is never opened.</summary>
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
