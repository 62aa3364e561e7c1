using System.Data;
using System.Data.Common;

namespace XPathSql.Cli.Databases;

/// <summary>An open store, and what has to be done when the command has finished with it.</summary>
internal sealed class Session : IAsyncDisposable
{
    private readonly DbConnection connection;
    private readonly Func<Session, Task>? tidy;

    private Session(DbConnection connection, Func<Session, Task>? tidy) => (this.connection, this.tidy) = (connection, tidy);

    public XmlStore Store { get; private set; } = null!;

    /// <summary>False once a failure has cost the connection, after which nothing more can be asked.</summary>
    public bool IsConnected => connection.State == ConnectionState.Open;

    /// <summary>Set by a load once a document is stored.</summary>
    public bool HasLoaded { get; set; }

    /// <summary>Set for a load whose store another load may discard. It gives a new store if so, and otherwise null.</summary>
    public Func<CancellationToken, Task<XmlStore?>>? Renewal { private get; set; }

    /// <summary>Takes over the connection. <paramref name="tidy"/> runs after it is closed, even if opening fails.</summary>
    public static async Task<Session> StartAsync(
        DbConnection connection,
        Func<Task<XmlStore>> open,
        Func<Session, Task>? tidy = null
    )
    {
        var session = new Session(connection, tidy);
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

    /// <summary>After a failure: whether the store had vanished before this session stored anything, and is now back.</summary>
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
        if (tidy is not null)
            await tidy(this);
    }
}
