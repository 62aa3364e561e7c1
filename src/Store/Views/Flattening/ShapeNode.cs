using System.Text.Json.Serialization;

namespace XPathSql.Views;

/// <summary>What some element or attribute at one place in a record has been seen to do.</summary>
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

    /// <summary>When it first had child elements, it was mostly mixed. Its markup then stands for all that is below it.</summary>
    Prose = 32,

    /// <summary>For the record: not all have one name.</summary>
    ManyNames = 64,
}

/// <summary>
/// One place in a record: a sequence of names from it. A shape is a list of these, with the record first and each after its
/// parent.
/// </summary>
internal sealed record ShapeNode(int Parent, bool IsAttribute, string Uri, string LocalName, string Prefix)
{
    [JsonPropertyName("Habits")]
    public ObservedFeatures Features { get; init; }

    /// <summary>The types as which some value here would not read back the same.</summary>
    [JsonPropertyName("Misfits")]
    public ColumnTypes ExcludedTypes { get; init; }

    /// <summary>Some element here has had no attribute, no child element and no text but white space.</summary>
    public bool IsBare { get; init; }

    /// <summary>
    /// Some value here has been no number, however written. This is known only for what has just been surveyed.
    /// </summary>
    [JsonIgnore]
    public bool HasNonNumbers { get; init; }

    /// <summary>Where there have been numbers, the first value here that a number would not give back.</summary>
    [JsonIgnore]
    public string? InexactValue { get; init; }

    public (string Uri, string LocalName) Name() => (Uri, LocalName);
}
