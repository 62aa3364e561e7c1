namespace XPathSql;

/// <summary>What a result is: one of XPath's seven kinds of node, or a value.</summary>
public enum XPathResultKind
{
    /// <summary>The document node.</summary>
    Document,

    /// <summary>An element.</summary>
    Element,

    /// <summary>An attribute.</summary>
    Attribute,

    /// <summary>A text node.</summary>
    Text,

    /// <summary>A comment.</summary>
    Comment,

    /// <summary>A processing instruction.</summary>
    ProcessingInstruction,

    /// <summary>A namespace node.</summary>
    Namespace,

    /// <summary>A number.</summary>
    NumberValue,

    /// <summary>A string.</summary>
    StringValue,

    /// <summary>A boolean.</summary>
    BooleanValue,
}
