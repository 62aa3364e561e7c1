namespace XPathSql.Shredder.Splitting;

/// <summary>What a document that was cut out of a file takes from it.</summary>
/// <param name="Origin">Where it begins.</param>
/// <param name="Shared">The file's prolog, for a part that has none of its own.</param>
/// <param name="IsFirst">Whether it is the one to tell what is wrong with that prolog.</param>
internal sealed record FilePart(TextPosition Origin, Prolog? Shared, bool IsFirst)
{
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
