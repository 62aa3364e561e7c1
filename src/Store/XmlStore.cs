using System.Data.Common;
using XPathSql.Admin;
using XPathSql.Schemas;
using XPathSql.Sessions;

namespace XPathSql;

/// <summary>
/// Named XML documents in a set of tables, on your open SQLite or PostgreSQL connection. A call joins the transaction that is
/// open on the connection, or else commits by itself. The store never closes the connection. Like the connection, it serves one
/// call at a time; for many threads use <see cref="SharedXmlStore"/>.
/// </summary>
/// <example><code>
/// var store = await XmlStore.OpenOrCreateAsync(connection);
/// await store.LoadAsync("books.xml");
/// await foreach (var title in store.QueryAsync("//book[price &lt; $most]/title", new { most = 10 }))
///     Console.WriteLine(title.Value);
/// </code></example>
public partial class XmlStore
{
    private readonly SessionSource sessions;

    internal XmlStore(SessionSource sessions) => this.sessions = sessions;

    /// <summary>The schemas that a store can have, the default first.</summary>
    public static IReadOnlyList<string> SchemaNames => [.. SchemaRegistry.All.Select(schema => schema.Name)];

    /// <summary>The store's name, which begins the name of each of its tables.</summary>
    public string Name => sessions.Options.Name;

    /// <summary>Lets tests reach a store that was opened on their connection.</summary>
    internal StoreSession Session => (sessions as CallersConnection)?.Session ?? throw new InvalidOperationException();

    /// <summary>Opens a store that exists. This writes nothing, and needs only the right to read.</summary>
    /// <param name="connection">An open <c>SqliteConnection</c> or <c>NpgsqlConnection</c>.</param>
    /// <param name="options">Which store; by default the one named <c>xml</c>.</param>
    /// <param name="transaction">The connection's open transaction. The store joins it even if you pass null.</param>
    /// <param name="cancellationToken">Stops the call.</param>
    /// <exception cref="StoreNotFoundException">There is no such store.</exception>
    /// <exception cref="StoreException">The store has a newer format, or does not match the options.</exception>
    public static Task<XmlStore> OpenAsync(
        DbConnection connection,
        XmlStoreOptions? options = null,
        DbTransaction? transaction = null,
        CancellationToken cancellationToken = default
    ) => ConnectAsync(connection, options, transaction, create: false, cancellationToken);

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
    ) => ConnectAsync(connection, options, transaction, create: true, cancellationToken);

    /// <inheritdoc cref="OpenOrCreateAsync"/>
    public static XmlStore OpenOrCreate(
        DbConnection connection,
        XmlStoreOptions? options = null,
        DbTransaction? transaction = null
    ) => Blocking.Wait(OpenOrCreateAsync(connection, options, transaction));

    internal static XmlStoreOptions Validated(XmlStoreOptions? options)
    {
        StoreDefinition.Validate(options ??= new());
        return options;
    }

    private static async Task<XmlStore> ConnectAsync(
        DbConnection connection,
        XmlStoreOptions? options,
        DbTransaction? transaction,
        bool create,
        CancellationToken cancellationToken
    )
    {
        ArgumentNullException.ThrowIfNull(connection);
        if (transaction is not null && transaction.Connection != connection)
            throw new ArgumentException("the transaction has ended, or belongs to another connection", nameof(transaction));
        CallersConnection sessions = new(connection, Validated(options), create);
        await sessions.RunAsync("open", (_, _) => Task.CompletedTask, cancellationToken).ConfigureAwait(false);
        return new(sessions);
    }
}
