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

    /// <summary>The new value as it is stored. XML drops leading white space from a processing instruction's value.</summary>
    public string StoredValue =>
        Kind == NodeKind.ProcessingInstruction ? Value.AsSpan().TrimStart(XmlNames.Whitespace).ToString() : Value;

    /// <summary>The node whose row takes the new value; null if setting the value adds or removes a node.</summary>
    public Target? ValueNode =>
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
    /// <summary>Why one of the new values is refused, with the node that it is for; null if none is.</summary>
    public string? RefusalReason { get; init; }
}
