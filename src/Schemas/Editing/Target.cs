using XPathSql.Shredder;
using XPathSql.Translator;

namespace XPathSql.Schemas.Editing;

/// <summary>A node to be changed, as it was before the update.</summary>
/// <param name="Id">Its id in its document.</param>
/// <param name="Kind">Its kind.</param>
/// <param name="Path">Its path; null for text.</param>
/// <param name="Parent">Its parent's id and path; null for the document node.</param>
internal sealed record Target(long Id, NodeKind Kind, int? Path, (long Id, int Path)? Parent)
{
    /// <summary>The new string-value, if the update sets one.</summary>
    public string Value { get; init; } = "";

    /// <summary>The old string-value, if the update sets a new one and the node has no child elements.</summary>
    public string OldValue { get; init; } = "";

    /// <summary>The id of the element's text, if the update sets a value and that text is the only child.</summary>
    public long? OnlyText { get; init; }

    /// <summary>The new value as it is stored. XML drops the white space at the start of a processing instruction's.</summary>
    public string StoredValue =>
        Kind == NodeKind.ProcessingInstruction ? Value.AsSpan().TrimStart(XmlNames.Whitespace).ToString() : Value;

    /// <summary>The node that holds the value, if setting it neither adds a node nor takes one away.</summary>
    public Target? Holder =>
        Kind switch
        {
            NodeKind.Element or NodeKind.Text when Value.Length == 0 => null,
            NodeKind.Element => (OnlyText, Path) is ({ } text, { } path)
                ? this with
                {
                    Id = text,
                    Kind = NodeKind.Text,
                    Path = null,
                    Parent = (Id, path),
                }
                : null,
            _ => this,
        };
}

/// <summary>One document's targets, in document order.</summary>
internal sealed record DocumentTargets(long Id, string Name, List<Target> Nodes)
{
    /// <summary>Why the update must not write the value that it has found for one of them. It names the node.</summary>
    public string? Objection { get; init; }
}
