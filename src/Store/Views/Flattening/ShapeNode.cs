using System.Text.Json.Serialization;

namespace XPathSql.Views;

/// <summary>What a survey has seen at one node of a shape, in any record. The members' names are stored.</summary>
[Flags]
internal enum ObservedFeatures
{
    None = 0,

    /// <summary>It has a sibling of its name.</summary>
    Repeats = 1,

    /// <summary>It has no child element, and text that is more than white space.</summary>
    Text = 2,

    /// <summary>It has no child element, and white space.</summary>
    Blank = 4,

    Elements = 8,

    /// <summary>It has child elements, and text between them that is more than white space.</summary>
    Mixed = 16,

    /// <summary>It was mostly mixed when first seen with child elements. One markup column then holds all below it.</summary>
    Prose = 32,

    /// <summary>The records do not all have the same name.</summary>
    ManyNames = 64,
}

/// <summary>
/// The elements or attributes on one path from the record. A shape is a list of these. The record comes first, and each node
/// comes after its parent.
/// </summary>
internal sealed record ShapeNode(int Parent, bool IsAttribute, string Uri, string LocalName, string Prefix)
{
    [JsonPropertyName("Habits")]
    public ObservedFeatures Features { get; init; }

    /// <summary>The column types that would change some value here.</summary>
    [JsonPropertyName("Misfits")]
    public ColumnTypes ExcludedTypes { get; init; }

    /// <summary>Some element here has had no attribute, no child element and no text but white space.</summary>
    public bool IsBare { get; init; }

    /// <summary>Some value here is not a number in any notation. This covers only the latest survey.</summary>
    [JsonIgnore]
    public bool HasNonNumbers { get; init; }

    /// <summary>If there are numbers here, the first value that a numeric column would not give back as written.</summary>
    [JsonIgnore]
    public string? InexactValue { get; init; }

    public (string Uri, string LocalName) Name() => (Uri, LocalName);
}
