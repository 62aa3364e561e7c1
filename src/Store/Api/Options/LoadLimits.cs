using XPathSql.Schemas.Rows;
using XPathSql.Shredder;

namespace XPathSql;

/// <summary>Bounds on what one document may cost. The defaults are far above real use.</summary>
public sealed record LoadLimits
{
    private static readonly ShredLimits Defaults = new();

    /// <summary>How deeply elements may nest. The default is 10,000.</summary>
    public int MaxDepth { get; init; } = Defaults.MaxDepth;

    /// <summary>The most attributes plus namespace declarations on one element. The default is 50,000.</summary>
    public int MaxAttributes { get; init; } = Defaults.MaxAttributes;

    /// <summary>
    /// The length in UTF-16 units of one text node, attribute value, comment or processing instruction. The default is
    /// 100,000,000.
    /// </summary>
    public long MaxTextLength { get; init; } = Defaults.MaxTextLength;

    /// <summary>
    /// How many characters entities and DTD defaults may add, beyond ten for each character read. All the documents of a split
    /// file or an archive share this allowance. The default is 10,000,000.
    /// </summary>
    public long MaxEntityExpansion { get; init; } = Defaults.MaxEntityExpansion;

    /// <summary>The highest ratio of unpacked to packed size for a file or a whole archive. The default is 500.</summary>
    public int MaxCompressionRatio { get; init; } = Defaults.MaxCompressionRatio;

    /// <summary>
    /// Some schemas store pairs of nodes, so their tables grow with a document's depth. Beyond its first million pairs, a
    /// document may have this many for each node read so far. The default is 100.
    /// </summary>
    public int MaxPairsPerNode { get; init; } = 100;

    /// <summary>How many distinct names and paths, counted together, a document may bring. The default is 500,000.</summary>
    public int MaxNames { get; init; } = LocalCatalog.UsualLimit;

    internal ShredLimits ForShredder() =>
        new()
        {
            MaxDepth = MaxDepth,
            MaxAttributes = MaxAttributes,
            MaxTextLength = MaxTextLength,
            MaxEntityExpansion = MaxEntityExpansion,
            MaxCompressionRatio = MaxCompressionRatio,
        };
}
