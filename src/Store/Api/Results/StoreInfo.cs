namespace XPathSql;

/// <summary>What a store is and holds.</summary>
public sealed record StoreInfo
{
    internal StoreInfo() { }

    /// <summary>The store's name.</summary>
    public string Name { get; internal init; } = "";

    /// <summary>The name of its schema.</summary>
    public string Schema { get; internal init; } = "";

    /// <summary>The version of its storage format.</summary>
    public int Format { get; internal init; }

    /// <summary>The proxy level that it was created with, if any.</summary>
    public int? ProxyLevel { get; internal init; }

    /// <summary>Whether its tables are distributed by Citus.</summary>
    public bool Distributed { get; internal init; }

    /// <summary>The optional indexes that it has.</summary>
    public IReadOnlyList<StoreIndex> Indexes => [.. IndexSet.Kinds.Where(IndexSet.Has)];

    internal IndexSet IndexSet { get; init; }

    /// <summary>The number of documents.</summary>
    public long Documents { get; internal init; }

    /// <summary>The number of nodes.</summary>
    public long Nodes { get; internal init; }

    /// <summary>The number of distinct paths that have nodes, as <see cref="XmlStore.ListPathsAsync"/> lists them.</summary>
    public long Paths { get; internal init; }

    /// <summary>The size of the XML that the documents were loaded from.</summary>
    public long XmlBytes { get; internal init; }

    /// <summary>The size of its tables and indexes, unless <see cref="StoredBytesAreWholeFile"/>.</summary>
    public long StoredBytes { get; internal init; }

    /// <summary>
    /// Whether <see cref="StoredBytes"/> counts every table in the SQLite file, other stores' and yours too. Only a SQLite that
    /// was built with <c>dbstat</c> can tell them apart.
    /// </summary>
    public bool StoredBytesAreWholeFile { get; internal init; }
}
