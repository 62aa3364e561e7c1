using System.Data.Common;
using XPathSql.Providers;
using XPathSql.Sessions;

namespace XPathSql;

/// <summary>
/// A store for the life of an application, which any number of threads may use at once. Each call takes its own connection and
/// commits by itself. Use <see cref="On"/> to work on your connection instead. The store caches the catalogue and the query
/// plans, and does not connect before its first call.
/// </summary>
/// <example><code>
/// using var store = new SharedXmlStore(dataSource, createIfMissing: true);
/// await store.LoadXmlAsync("&lt;order id='7'/&gt;", "order-7");
/// var found = await store.CountAsync("/order[@id = $id]", new { id = 7 });
/// </code></example>
public sealed class SharedXmlStore : XmlStore, IDisposable
{
    private readonly OwnConnections connections;

    /// <summary>Makes a store on a SQLite or Npgsql data source. You still dispose of the data source.</summary>
    /// <param name="dataSource">Makes the connections.</param>
    /// <param name="options">Which store, and the defaults for its queries.</param>
    /// <param name="createIfMissing">Lets the first call create the store's tables.</param>
    public SharedXmlStore(DbDataSource dataSource, XmlStoreOptions? options = null, bool createIfMissing = false)
        : this((dataSource ?? throw new ArgumentNullException(nameof(dataSource))).CreateConnection, options, createIfMissing) { }

    /// <summary>A store on a connection string.</summary>
    /// <param name="dialect">The kind of database.</param>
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
    /// The same store on your connection, whose open transaction its calls join. Open the connection before the first call.
    /// <c>On</c> sends nothing to the database, so you can call it for each request.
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

    /// <summary>Closes the store's idle connections. A call that is running can finish.</summary>
    public void Dispose() => connections.Close();

    private static Func<DbConnection> Connector(SqlDialect dialect, string connectionString)
    {
        ArgumentException.ThrowIfNullOrEmpty(connectionString);
        return () => ProviderList.For(dialect).CreateConnection(connectionString);
    }
}
