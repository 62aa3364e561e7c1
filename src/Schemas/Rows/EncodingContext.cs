using XPathSql.Schemas.Reading;

namespace XPathSql.Schemas.Rows;

/// <summary>What an encoder needs from the load that it is part of.</summary>
/// <param name="Catalog">Numbers the names and paths.</param>
/// <param name="Publish">Takes ownership of a full batch, before the document has ended.</param>
/// <param name="ProxyLevel">Null where the schema has no proxies or picks the level itself.</param>
/// <param name="MaxPairsPerNode">The limit for tables that grow with depth.</param>
internal sealed record EncodingContext(LocalCatalog Catalog, Action<RowBatch> Publish, int? ProxyLevel, int MaxPairsPerNode);

/// <summary>A document's last batch and its totals. The ids do not yet include the document's offset.</summary>
internal sealed record EncodedDocument(
    RowBatch Rows,
    long Root,
    long Last,
    int Height,
    long Nodes,
    int? ProxyLevel,
    PathTally[] Tallies
)
{
    /// <summary>Documents with at least this many nodes have their path counts stored.</summary>
    public const int CensusNodes = 10_000;

    /// <summary>Its row in the document table, once an offset has been added to its ids.</summary>
    public StoredDocument StoredAs(long id, long offset) =>
        new(id, Root + offset, Last + offset, Nodes) { Height = Height, ProxyLevel = ProxyLevel };
}

/// <summary>A well-formed document that this schema will not store.</summary>
internal sealed class DocumentRefusedException(string message) : Exception(message);
