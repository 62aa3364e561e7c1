using System.Data.Common;
using XPathSql.Providers;
using XPathSql.Sessions;

namespace XPathSql;

/// <summary>
/// A store for the life of an application, which any number of threads may use at once. Each call takes a connection of its own
/// and commits by itself; <see cref="On"/> gives the same store on yours. It keeps the catalogue and the plans, and does not
/// connect before its first call.
/// </summary>
/// <example><code>
/// using var store = new SharedXmlStore(dataSource, createIfMissing: true);
/// await store.LoadXmlAsync("&lt;order id='7'/&gt;", "order-7");
/// var found = await store.CountAsync("/order[@id = $id]", new { id = 7 });
/// </code></example>
public sealed class SharedXmlStore : XmlStore, IDisposable
{
    private readonly OwnConnections connections;

    /// <summary>A store on a data source of SQLite or Npgsql, which stays yours to dispose of.</summary>
    /// <param name="dataSource">Makes the connections.</param>
    /// <param name="options">Which store, and the defaults for its queries.</param>
    /// <param name="createIfMissing">Lets the first call create the store's tables.</param>
    public SharedXmlStore(DbDataSource dataSource, XmlStoreOptions? options = null, bool createIfMissing = false)
        : this((dataSource ?? throw new ArgumentNullException(nameof(dataSource))).CreateConnection, options, createIfMissing) { }

    /// <summary>A store on a connection string.</summary>
    /// <param name="dialect">The database that it is for.</param>
    /// <param name="connectionString">As Microsoft.Data.Sqlite or Npgsql takes it.</param>
    /// <param name="options">Which store, and the defaults for its queries.</param>
    /// <param name="createIfMissing">Lets the first call create the store's tables.</param>
    public SharedXmlStore(
        SqlDialect dialect,
        string connectionString,
        XmlStoreOptions? options = null,
        bool createIfMissing = false
    )
        : this(Connector(dialect, connectionString), options, createIfMissing) { }

    private SharedXmlStore(Func<DbConnection> create, XmlStoreOptions? options, bool createIfMissing)
        : this(new OwnConnections(create, Validated(options), new(createIfMissing), typeof(SharedXmlStore))) { }

    private SharedXmlStore(OwnConnections connections)
        : base(connections) => this.connections = connections;

    /// <summary>
    /// This store on your connection, which must be open by its first call. Its calls join the transaction that is open there.
    /// This sends nothing to the database, so do it for each request.
    /// </summary>
    /// <example><code>
    /// await using var transaction = await db.Database.BeginTransactionAsync();
    /// await store.On(db.Database.GetDbConnection()).LoadXmlAsync(xml, invoice.Number);
    /// await db.SaveChangesAsync();
    /// await transaction.CommitAsync();
    /// </code></example>
    public XmlStore On(DbConnection connection)
    {
        ArgumentNullException.ThrowIfNull(connection);
        return new(new CallersConnection(connection, connections.Options, connections.Cache));
    }

    /// <summary>Closes the connections that it keeps open. A call that is running goes on.</summary>
    public void Dispose() => connections.Close();

    private static Func<DbConnection> Connector(SqlDialect dialect, string connectionString)
    {
        ArgumentException.ThrowIfNullOrEmpty(connectionString);
        return () => ProviderList.For(dialect).CreateConnection(connectionString);
    }
}
