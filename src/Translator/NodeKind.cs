namespace XPathSql.Translator;

/// <summary>The stored <c>kind</c> codes, which are the DOM's node type numbers.</summary>
internal enum NodeKind
{
    Element = 1,
    Attribute = 2,
    Text = 3,
    ProcessingInstruction = 7,
    Comment = 8,
    Document = 9,
    Namespace = 13,
}

internal static class NodeKinds
{
    public static string Name(this NodeKind kind) =>
        kind switch
        {
            NodeKind.Element => "element",
            NodeKind.Attribute => "attribute",
            NodeKind.Text => "text",
            NodeKind.ProcessingInstruction => "processing-instruction",
            NodeKind.Comment => "comment",
            NodeKind.Document => "document",
            _ => "namespace",
        };
}
