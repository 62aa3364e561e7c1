namespace XPathSql.Shredder;

/// <summary>Bounds on what one document may cost. The defaults are far above real use.</summary>
internal sealed record ShredLimits
{
    /// <summary>How deeply elements may nest.</summary>
    public int MaxDepth { get; init; } = 10_000;

    /// <summary>The length in UTF-16 units of one text node, attribute value, comment or processing instruction.</summary>
    public long MaxTextLength { get; init; } = 100_000_000;

    /// <summary>How many characters entities and DTD defaults may add, beyond ten for each character read so far.</summary>
    public long MaxEntityExpansion { get; init; } = 10_000_000;

    /// <summary>How many times its packed size a .gz file or .zip entry may unpack to, once past 100 MB.</summary>
    public int MaxCompressionRatio { get; init; } = 500;
}
