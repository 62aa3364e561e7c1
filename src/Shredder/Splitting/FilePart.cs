using XPathSql.Shredder.Dtd;

namespace XPathSql.Shredder.Splitting;

/// <summary>What a document inherits from the file that it was split from.</summary>
/// <param name="Origin">Where the part begins in the file.</param>
/// <param name="Shared">The file's prolog, for a part that has none of its own.</param>
/// <param name="IsFirst">Whether this is the first part, which alone reports the faults of the shared prolog.</param>
internal sealed record FilePart(TextPosition Origin, Prolog? Shared, bool IsFirst)
{
    /// <summary>A longer part is streamed to the parser instead of being buffered.</summary>
    public const int MaxBufferedLength = 1 << 20;

    /// <summary>
    /// Each record may inherit this many characters of declarations free, which covers the namespaces of any ordinary root
    /// element. The excess counts as expansion.
    /// </summary>
    public const int FreeInheritedLength = 8000;

    /// <summary>The DTD of the shared prolog, which has been read once for the whole file.</summary>
    public DocumentType? SharedType { get; init; }

    /// <summary>How many of the part's characters are namespace declarations copied from its ancestors.</summary>
    public int InheritedLength { get; init; }

    /// <summary>The part inherits xml:space="preserve".</summary>
    public bool KeepsSpace { get; init; }

    public TextPosition InFile(TextPosition position) =>
        position.Line switch
        {
            0 => Origin,
            1 => new(Origin.Line, Origin.Column + position.Column - 1),
            _ => new(Origin.Line + position.Line - 1, position.Column),
        };
}
