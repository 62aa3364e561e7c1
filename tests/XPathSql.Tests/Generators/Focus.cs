namespace XPathSql.Tests.Generators;

/// <summary>What a context node is likely to be. It weights the choice of the next step, and rules none out.</summary>
internal enum Focus
{
    Document,
    Element,

    /// <summary>Text, a comment or a processing instruction.</summary>
    Leaf,

    /// <summary>An attribute or a namespace node.</summary>
    Attribute,
}
