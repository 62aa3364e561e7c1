using System.Buffers;
using XPathSql.Shredder.Sources;

namespace XPathSql.Shredder.Dtd;

/// <summary>The effects of a DTD on a document that is not validated. It is immutable, and documents share it.</summary>
/// <param name="Entities">The general entities.</param>
/// <param name="Attributes">The attributes that have a default, or whose spaces collapse.</param>
/// <param name="IdAttributes">The attributes of type ID, by qualified names.</param>
/// <param name="Unavailable">The first file of the DTD that could not be read.</param>
/// <param name="Files">The files that were looked for, with their stamps at that time.</param>
internal sealed record DocumentType(
    EntityTable Entities,
    IReadOnlyList<AttributeDeclaration> Attributes,
    IReadOnlySet<(string Element, string Attribute)> IdAttributes,
    string? Unavailable,
    IReadOnlyDictionary<FileLocation, FileStamp?> Files
)
{
    private static readonly SearchValues<char> AroundName = SearchValues.Create(" \t\r\n/<>=\"'");

    /// <summary>An attribute with a default is keyed by its element alone, because every such element needs it.</summary>
    private readonly ILookup<(string Element, string? Attribute), AttributeDeclaration> attributesByUse = Attributes.ToLookup(
        each => (each.Element, each.Default is null ? each.Name : null)
    );

    /// <summary>The first fault that was tolerated because it cannot change the document.</summary>
    public (DtdPlace Place, string Fault)? ToleratedFault { get; init; }

    /// <summary>The malformed items of the internal subset that a recovery has skipped.</summary>
    public IReadOnlyList<DtdPlace> Skipped { get; init; } = [];

    public IReadOnlyList<Declaration> AllDeclarations => [.. Entities.All, .. Attributes];

    /// <summary>
    /// The declarations that a whole document needs, found in a time that does not depend on the size of the DTD. Null if it
    /// uses an external entity, which may need any of them.
    /// </summary>
    public IReadOnlyList<Declaration>? DeclarationsUsedBy(ReadOnlySpan<char> document)
    {
        HashSet<string> known = [];
        var entities = Entities.Collect(document, known);
        if (entities.Exists(entity => entity.External is not null))
            return null;
        if (Attributes.Count == 0)
            return entities;
        HashSet<(string, string?)> uses = [];
        CollectUses(document, uses);
        entities.ForEach(entity => CollectUses(entity.Replacement, uses));
        List<AttributeDeclaration> attributes = [.. uses.SelectMany(use => attributesByUse[use])];
        return [.. entities, .. attributes.SelectMany(each => Entities.Collect(each.Markup, known)), .. attributes];
    }

    /// <summary>A rough scan: a name after '&lt;' counts as an element, and a name before '=' as its attribute.</summary>
    private void CollectUses(ReadOnlySpan<char> text, HashSet<(string, string?)> uses)
    {
        var element = "";
        while (text.IndexOfAny('<', '=') is >= 0 and var at)
        {
            var before = text[..at].TrimEnd(XmlNames.Whitespace);
            var isTag = text[at] == '<';
            text = text[(at + 1)..];
            if (isTag)
                element = text[..Math.Max(text.IndexOfAny(AroundName), 0)].ToString();
            var use = (element, isTag ? null : before[(before.LastIndexOfAny(AroundName) + 1)..].ToString());
            if (element.Length > 0 && attributesByUse.Contains(use))
                uses.Add(use);
        }
    }
}
