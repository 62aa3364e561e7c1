using XPathSql.Shredder.Dtd;

namespace XPathSql.Shredder.Splitting;

/// <summary>What a document that was cut out of a file takes from it.</summary>
/// <param name="Origin">Where it begins.</param>
/// <param name="Shared">The file's prolog, for a part that has none of its own.</param>
/// <param name="IsFirst">Whether it is the one to tell what is wrong with that prolog.</param>
internal sealed record FilePart(TextPosition Origin, Prolog? Shared, bool IsFirst)
{
    /// <summary>A longer part is parsed as it is read, and is not held.</summary>
    public const int LongestHeld = 1 << 20;

    /// <summary>
    /// The characters of declarations that each record may take from its file at no cost, as it takes the namespaces of any
    /// ordinary root element. More than that counts as expansion.
    /// </summary>
    public const int FreeInheritance = 8000;

    /// <summary>The DTD of the shared prolog, which has been read once for the whole file.</summary>
    public DocumentType? SharedType { get; init; }

    /// <summary>How many of its characters are copies of the namespace declarations around it.</summary>
    public int InheritedLength { get; init; }

    /// <summary>An element around it says xml:space="preserve".</summary>
    public bool KeepsSpace { get; init; }

    public TextPosition InFile(TextPosition position) =>
        position.Line switch
        {
            0 => Origin,
            1 => new(Origin.Line, Origin.Column + position.Column - 1),
            _ => new(Origin.Line + position.Line - 1, position.Column),
        };
}
