using XPathSql.Shredder.Sources;

namespace XPathSql.Shredder.Dtd;

/// <summary>All that a DTD does to a document that is not validated. It never changes, and documents share it.</summary>
/// <param name="Entities">The general entities.</param>
/// <param name="Attributes">The attributes that have a default, or whose spaces collapse.</param>
/// <param name="IdAttributes">The attributes of type ID, by qualified names.</param>
/// <param name="Unavailable">The first file of the DTD that could not be had.</param>
/// <param name="Files">The files that were looked for, as they then were.</param>
internal sealed record DocumentType(
    EntityTable Entities,
    IReadOnlyList<AttributeDeclaration> Attributes,
    IReadOnlySet<(string Element, string Attribute)> IdAttributes,
    string? Unavailable,
    IReadOnlyDictionary<FileLocation, FileStamp?> Files
)
{
    /// <summary>The first fault that was let pass, since it cannot change the document.</summary>
    public (DtdPlace Place, string Fault)? Slip { get; init; }

    /// <summary>The malformed items of the internal subset that a recovery has skipped.</summary>
    public IReadOnlyList<DtdPlace> Skipped { get; init; } = [];

    /// <summary>The declarations for the parser. A short document is spared the entities that it does not use.</summary>
    public IReadOnlyList<Declaration> DeclarationsFor(DocumentText text)
    {
        if (!text.IsComplete || Entities.HasExternal)
            return [.. Entities.All, .. Attributes];
        var used = new Dictionary<string, Entity>();
        Entities.Collect(text.Buffered, used);
        foreach (var attribute in Attributes)
            Entities.Collect(attribute.Markup, used);
        return [.. used.Values, .. Attributes];
    }
}
