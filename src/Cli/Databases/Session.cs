using System.Data;
using System.Data.Common;

namespace XPathSql.Cli.Databases;

/// <summary>An open store, its connection, and the clean-up to run when the command has finished.</summary>
internal sealed class Session(DbConnection connection, Func<Session, Task>? cleanUp) : IAsyncDisposable
{
    public XmlStore Store { get; private set; } = null!;

    /// <summary>False once a failure has closed the connection.</summary>
    public bool IsConnected => connection.State == ConnectionState.Open;

    /// <summary>Set by a load once a document is stored.</summary>
    public bool HasLoaded { get; set; }

    /// <summary>Failed once a document has failed to load.</summary>
    public ExitCode LoadStatus { get; set; }

    /// <summary>Set if another load may drop this store. It recreates a dropped store, and otherwise returns null.</summary>
    public Func<CancellationToken, Task<XmlStore?>>? Renewal { private get; set; }

    /// <summary>Takes over the connection. <paramref name="cleanUp"/> runs after it is closed, even if opening fails.</summary>
    public static async Task<Session> StartAsync(
        DbConnection connection,
        Func<Task<XmlStore>> open,
        Func<Session, Task>? cleanUp = null
    )
    {
        var session = new Session(connection, cleanUp);
        try
        {
            session.Store = await open();
            return session;
        }
        catch
        {
            await session.DisposeAsync();
            throw;
        }
    }

    public static async Task<XmlStore?> FindStoreAsync(DbConnection connection, string name, CancellationToken cancellationToken)
    {
        try
        {
            return await XmlStore.OpenAsync(connection, new() { Name = name }, null, cancellationToken);
        }
        catch (StoreNotFoundException)
        {
            return null;
        }
    }

    public static async Task DropIfEmptyAsync(DbConnection connection, string name)
    {
        if (await FindStoreAsync(connection, name, default) is { } store && await store.ListDocumentsAsync() is [])
            await store.DropAsync();
    }

    /// <summary>
    /// Call after a failure. Returns true if the store had been dropped while still empty, and has been recreated.
    /// </summary>
    public async Task<bool> TryRenewAsync(CancellationToken cancellationToken)
    {
        if (HasLoaded || !IsConnected || Renewal is null || await Renewal(cancellationToken) is not { } store)
            return false;
        Store = store;
        return true;
    }

    public async ValueTask DisposeAsync()
    {
        connection.Dispose();
        if (cleanUp is not null)
            await cleanUp(this);
    }
}
