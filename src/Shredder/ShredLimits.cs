namespace XPathSql.Shredder;

/// <summary>Bounds on what one document may cost. The defaults are far above real use.</summary>
internal sealed record ShredLimits
{
    /// <summary>How deeply general entities, or parameter entities, may nest.</summary>
    public const int MaxEntityNesting = 100;

    private const long MaxStringLength = 1_000_000_000;
    private const long MinPackedSize = 200_000;

    /// <summary>How deeply elements may nest.</summary>
    public int MaxDepth { get; init; } = 10_000;

    /// <summary>How many attributes and namespace declarations, counted together, one element may have.</summary>
    public int MaxAttributes { get; init; } = 50_000;

    /// <summary>The length in UTF-16 units of one text node, attribute value, comment or processing instruction.</summary>
    public long MaxTextLength
    {
        get;
        init => field = Math.Min(value, MaxStringLength);
    } = 100_000_000;

    /// <summary>How many characters entities and DTD defaults may add to a file, beyond ten for each character read.</summary>
    public long MaxEntityExpansion { get; init; } = 10_000_000;

    /// <summary>How many times its size a .gz or .zip file may unpack to. A smaller file counts as 200 kB.</summary>
    public int MaxCompressionRatio { get; init; } = 500;

    /// <summary>What the parser may hold for one node: the longest text, and room for the markup around it.</summary>
    public long MaxMarkupLength => MaxTextLength + 1_000_000;

    public InputException TooDeep() =>
        Exceeded($"Elements nest more than {MaxDepth:N0} deep.", ApiName.Of("LoadLimits.MaxDepth"));

    public InputException TooLong(string what) =>
        Exceeded($"{what} is longer than {MaxTextLength:N0} characters.", ApiName.Of("LoadLimits.MaxTextLength"));

    public InputException TooMuchExpansion(string what, bool isShared) =>
        new(
            FormattableString.Invariant($"Expanding {what} passes the limit of {MaxEntityExpansion:N0} added characters. ")
                + (isShared ? "All the documents of an archive or a split file share that limit, and it has run out. " : "")
                + $"If you trust the document, raise the limit with {ApiName.Of("LoadLimits.MaxEntityExpansion")}."
        );

    public void CheckAttributes(int count)
    {
        if (count > MaxAttributes)
            throw Exceeded(
                $"An element has more than {MaxAttributes:N0} attributes and namespace declarations.",
                ApiName.Of("LoadLimits.MaxAttributes")
            );
    }

    public double MaxUnpackedLength(long packed) => (double)MaxCompressionRatio * Math.Max(packed, MinPackedSize);

    public void CheckUnpacking(long packed, double unpacked)
    {
        if (unpacked > MaxUnpackedLength(packed))
        {
            throw new InputException(
                $"The compressed data expands to more than {MaxCompressionRatio} times its size. "
                    + $"If you trust it, raise the limit with {ApiName.Of("LoadLimits.MaxCompressionRatio")}."
            )
            {
                IsLimit = true,
            };
        }
    }

    private static InputException Exceeded(FormattableString cause, string option) =>
        new($"{FormattableString.Invariant(cause)} Raise the limit with {option}.");
}
