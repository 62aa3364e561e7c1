using XPathSql.Shredder;

namespace XPathSql.Schemas.Editing;

/// <summary>An attribute. <paramref name="Id"/> is its stored id, or null if the update has added or changed it.</summary>
internal sealed record TagAttribute(NodeName Name, string Value, bool IsId, long? Id = null)
{
    /// <summary>The id that it had before the update, even if that has changed its name or value.</summary>
    public long? OldId { get; init; } = Id;

    public static TagAttribute New(NodeName name, string value) => new(name, value, IsXmlId(name));

    public static bool IsXmlId(NodeName name) => name is { Uri: XmlNames.XmlUri, LocalName: "id" };
}

/// <summary>An element's name, namespace declarations and attributes.</summary>
internal sealed record StartTag(NodeName Name, List<KeyValuePair<string, string>> Declarations, List<TagAttribute> Attributes)
{
    /// <summary>
    /// The attributes, with at most one marked as an ID for each value. A store records only the values of an element's IDs. If
    /// several attributes have such a value, the ID is <c>xml:id</c>, else one named <c>id</c>, else the first.
    /// </summary>
    public IEnumerable<TagAttribute> WithResolvedIds =>
        Attributes.Select(attribute =>
            !attribute.IsId
            || ReferenceEquals(attribute, Attributes.Where(other => other.Value == attribute.Value).MinBy(IdPriority))
                ? attribute
                : attribute with
                {
                    IsId = false,
                }
        );

    public IEnumerable<string> Ids =>
        Attributes.Where(attribute => attribute.IsId).Select(attribute => attribute.Value).Distinct();

    /// <summary>The prefix in the value of its <c>xsi:type</c>; null if it has no such attribute.</summary>
    public string? TypePrefix =>
        Attributes.Find(attribute => attribute.Name is { Uri: XmlNames.SchemaInstanceUri, LocalName: "type" }) is { } type
            ? NamespaceAnnouncer.PrefixIn(type.Value, type.Name)
            : null;

    public static bool IsReserved(NodeName name) =>
        name.Prefix == "xmlns" || name.Uri == XmlNames.XmlnsUri || (name.Uri == XmlNames.XmlUri) != (name.Prefix == "xml");

    public string? Declared(string prefix) => Declarations.Find(declaration => declaration.Key == prefix).Value;

    public static string Qualified(NodeName name) => name.Prefix.Length == 0 ? name.LocalName : $"{name.Prefix}:{name.LocalName}";

    private static int IdPriority(TagAttribute attribute) =>
        TagAttribute.IsXmlId(attribute.Name) ? 0
        : attribute.Name.LocalName.Equals("id", StringComparison.OrdinalIgnoreCase) ? 1
        : 2;
}
