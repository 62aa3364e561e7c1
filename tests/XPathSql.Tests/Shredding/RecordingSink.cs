using System.Text;
using XPathSql.Shredder;

namespace XPathSql.Tests.Shredding;

/// <summary>Writes the node stream in one line, and checks the numbering and the other promises of the contract.</summary>
internal sealed class RecordingSink : INodeSink
{
    private readonly StringBuilder trace = new();
    private readonly Stack<HashSet<string>> prefixes = [];
    private bool afterText;

    public long Count { get; private set; }

    public void StartElement(long number, NodeName name)
    {
        Node(number, $"<{Spell(name)}");
        prefixes.Push([]);
    }

    public void NamespaceDeclaration(string prefix, string uri)
    {
        Assert.True(prefixes.Peek().Add(prefix));
        trace.Append(" ns:").Append(prefix).Append('=').Append(uri);
    }

    public void Attribute(long number, NodeName name, string value, bool isId) =>
        Node(number, $" {(isId ? '#' : '@')}{Spell(name)}={value}");

    public void Text(long number, string value)
    {
        Assert.False(afterText || value.Length == 0 || prefixes.Count == 0);
        Node(number, $"[{value}]");
        afterText = true;
    }

    public void Comment(long number, string value) => Node(number, $"(!{value})");

    public void ProcessingInstruction(long number, string target, string value) => Node(number, $"(?{target} {value})");

    public void EndElement()
    {
        prefixes.Pop();
        trace.Append('>');
        afterText = false;
    }

    public override string ToString() => trace.ToString();

    private static string Spell(NodeName name) =>
        (name.Uri is "" or XmlNames.XmlUri ? "" : $"{{{name.Uri}}}")
        + (name.Prefix == "" ? "" : $"{name.Prefix}:")
        + name.LocalName;

    private void Node(long number, string text)
    {
        Assert.Equal(++Count, number);
        trace.Append(text);
        afterText = false;
    }
}
