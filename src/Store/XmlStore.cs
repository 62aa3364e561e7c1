using System.Data.Common;
using XPathSql.Catalog;
using XPathSql.Databases;
using XPathSql.Querying;
using XPathSql.Schemas;

namespace XPathSql;

/// <summary>
/// Named XML documents in a set of tables, on the caller's open SQLite or PostgreSQL connection. Every call joins the
/// transaction that is open on the connection at the time, and otherwise commits by itself. Like the connection, which it
/// never closes, a store serves one call at a time.
/// </summary>
public sealed partial class XmlStore
{
    private readonly int? proxyLevel;

    private XmlStore(Database database, StoreHeader header, XmlStoreOptions options)
    {
        StoreDefinition.Verify(header, options);
        Database = database;
        Schema = header.Schema;
        Queries = new(database, header);
        proxyLevel = options.ProxyLevel ?? header.ProxyLevel;
    }

    /// <summary>The schemas that a store can have, the default first.</summary>
    public static IReadOnlyList<string> SchemaNames => [.. SchemaRegistry.All.Select(schema => schema.Name)];

    /// <summary>The store's name, which begins the name of each of its tables.</summary>
    public string Name => Database.Store;

    internal Database Database { get; }

    internal DbConnection Connection => Database.Connection;

    internal Schema Schema { get; }

    internal QueryEngine Queries { get; }

    /// <summary>Opens a store that exists. This writes nothing, and needs only the right to read.</summary>
    /// <param name="connection">An open <c>SqliteConnection</c> or <c>NpgsqlConnection</c>.</param>
    /// <param name="options">Which store; by default the one named <c>xml</c>.</param>
    /// <param name="transaction">The transaction that is open on the connection, which is joined even if not given.</param>
    /// <param name="cancellationToken">Stops the call.</param>
    /// <exception cref="StoreNotFoundException">There is no such store.</exception>
    /// <exception cref="StoreException">The store has a newer format, or does not match the options.</exception>
    public static Task<XmlStore> OpenAsync(
        DbConnection connection,
        XmlStoreOptions? options = null,
        DbTransaction? transaction = null,
        CancellationToken cancellationToken = default
    ) => ConnectAsync(connection, options ?? new(), transaction, create: false, cancellationToken);

    /// <inheritdoc cref="OpenAsync"/>
    public static XmlStore Open(DbConnection connection, XmlStoreOptions? options = null, DbTransaction? transaction = null) =>
        Blocking.Wait(OpenAsync(connection, options, transaction));

    /// <summary>Opens a store, first creating its tables if they are missing.</summary>
    /// <inheritdoc cref="OpenAsync" path="/param"/>
    /// <exception cref="StoreException">
    /// The store has a newer format or does not match the options, or another object has a name that the store needs.
    /// </exception>
    public static Task<XmlStore> OpenOrCreateAsync(
        DbConnection connection,
        XmlStoreOptions? options = null,
        DbTransaction? transaction = null,
        CancellationToken cancellationToken = default
    ) => ConnectAsync(connection, options ?? new(), transaction, create: true, cancellationToken);

    /// <inheritdoc cref="OpenOrCreateAsync"/>
    public static XmlStore OpenOrCreate(
        DbConnection connection,
        XmlStoreOptions? options = null,
        DbTransaction? transaction = null
    ) => Blocking.Wait(OpenOrCreateAsync(connection, options, transaction));

    private static async Task<XmlStore> ConnectAsync(
        DbConnection connection,
        XmlStoreOptions options,
        DbTransaction? transaction,
        bool create,
        CancellationToken cancellationToken
    )
    {
        StoreDefinition.Validate(options);
        var database = Database.For(connection, options, transaction);
        var header = await database
            .ReadAsync(() => StoreHeader.FindAsync(database, cancellationToken), cancellationToken)
            .ConfigureAwait(false);
        if (header is null && create)
            header = await StoreDefinition.CreateAsync(database, options, cancellationToken).ConfigureAwait(false);
        return new(database, header ?? throw new StoreNotFoundException(options.Name), options);
    }
}
