namespace XPathSql;

/// <summary>Which store to open, and how to create it if it is missing.</summary>
public sealed record XmlStoreOptions
{
    /// <summary>The store's name, which begins the name of each of its tables: any text of 1 to 40 bytes in UTF-8.</summary>
    public string Name { get; init; } = "xml";

    /// <summary>
    /// One of <see cref="XmlStore.SchemaNames"/>. An existing store must have this schema. Null accepts any, and creates
    /// <c>summary</c>.
    /// </summary>
    public string? Schema { get; init; }

    /// <summary>
    /// For <c>proxy</c> and <c>xeek</c>, the level at which documents are loaded. Null means the level that the store was
    /// created with: by default 2 for <c>proxy</c>, and for <c>xeek</c> one chosen for each document.
    /// </summary>
    public int? ProxyLevel { get; init; }

    /// <summary>Creates the store as Citus tables, sharded by document. An existing store must be distributed already.</summary>
    public bool Distributed { get; init; }

    /// <summary>How long to wait for another connection's lock on a SQLite file. The default is ten minutes.</summary>
    public TimeSpan BusyTimeout { get; init; } = TimeSpan.FromMinutes(10);
}
