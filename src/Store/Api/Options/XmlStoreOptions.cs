using Microsoft.Extensions.Logging;

namespace XPathSql;

/// <summary>Which store to open, and how to create it if it is missing.</summary>
public sealed record XmlStoreOptions
{
    private readonly TimeSpan? busyTimeout;

    /// <summary>The store's name, which begins the name of each of its tables: any text of 1 to 40 bytes in UTF-8.</summary>
    public string Name { get; init; } = "xml";

    /// <summary>
    /// One of <see cref="XmlStore.SchemaNames"/>. An existing store must have this schema. If this is null, an existing store may
    /// have any schema, and a new store gets <c>summary</c>.
    /// </summary>
    public string? Schema { get; init; }

    /// <summary>
    /// For <c>proxy</c> and <c>xeek</c>, the level at which documents are loaded. Null means the level that the store was
    /// created with: by default 2 for <c>proxy</c>, and for <c>xeek</c> one chosen for each document.
    /// </summary>
    public int? ProxyLevel { get; init; }

    /// <summary>Creates the store as Citus tables, sharded by document. An existing store must be distributed already.</summary>
    public bool Distributed { get; init; }

    /// <summary>
    /// How long to wait for another connection's lock on a SQLite file. If this is not set, the wait is the timeout that the
    /// connection has been given, or else ten minutes.
    /// </summary>
    public TimeSpan BusyTimeout
    {
        get => busyTimeout ?? TimeSpan.FromMinutes(10);
        init => busyTimeout = value;
    }

    /// <summary>
    /// How many repeated queries a connection keeps prepared. The default is 100, and 0 keeps none. None are kept through a
    /// pooler such as PgBouncer, or when Npgsql's <c>Multiplexing</c> or <c>Max Auto Prepare</c> is on.
    /// </summary>
    public int MaxPreparedStatements { get; init; } = 100;

    /// <summary>
    /// The PostgreSQL schema that has the store's tables and views. It is created with the store if it is missing. By default
    /// the search path decides. SQLite ignores this.
    /// </summary>
    public string? DatabaseSchema { get; init; }

    /// <summary>
    /// Defaults for every query: namespaces, strictness, the timeout, the receiver of hints and the limits on expressions. A
    /// query's own options win, and its prefixes are added to these.
    /// </summary>
    public QueryOptions? QueryDefaults { get; init; }

    /// <summary>Gets one Debug entry for each call. No entry has a document's content or a variable's value.</summary>
    public ILoggerFactory? LoggerFactory { get; init; }

    /// <summary>How long a load waits for the locks to grow its tables. After that, a later load grows them.</summary>
    internal TimeSpan GrowthPatience { get; init; } = TimeSpan.FromSeconds(15);

    /// <summary>Past this many changed nodes, rows are compared only where the user has built on the tables.</summary>
    internal long MostComparedNodes { get; init; } = 5_000_000;

    internal bool HasBusyTimeout => busyTimeout is not null;
}
