using XPathSql.Shredder;

namespace XPathSql.Tests.Shredding;

/// <summary>Keeps nothing, for documents too large to record.</summary>
internal sealed class CountingSink : INodeSink
{
    public long Elements { get; private set; }

    public long Attributes { get; private set; }

    public long Declarations { get; private set; }

    public long Characters { get; private set; }

    public Action? OnElement { get; init; }

    public void StartElement(long number, NodeName name)
    {
        Elements++;
        OnElement?.Invoke();
    }

    public void NamespaceDeclaration(string prefix, string uri) => Declarations++;

    public void Attribute(long number, NodeName name, string value, bool isId) => Attributes++;

    public void Text(long number, string value) => Characters += value.Length;

    public void Comment(long number, string value) => Characters += value.Length;

    public void ProcessingInstruction(long number, string target, string value) => Characters += value.Length;

    public void EndElement() { }
}
