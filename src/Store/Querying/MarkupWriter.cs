using System.Buffers;
using XPathSql.Translator;
using XPathSql.Translator.Paths;

namespace XPathSql.Querying;

/// <summary>
/// Writes nodes as XML, in document order. A namespace is declared only where it is not in scope in the output yet, so a fragment
/// gets exactly the declarations that it needs.
/// </summary>
internal sealed class MarkupWriter
{
    private static readonly SearchValues<char> SpecialInText = SearchValues.Create("&<>\r");
    private static readonly SearchValues<char> SpecialInAttribute = SearchValues.Create("&<\"\t\n\r");

    private readonly List<(long Id, StoredName Name, int Shadowed)> open = [];
    private readonly Dictionary<string, string> bindings = new() { [""] = "" };
    private readonly List<(string Prefix, string? Uri)> shadowed = [];

    /// <summary>The latest start tag can still take attributes.</summary>
    private bool isInStartTag;

    /// <summary>Whether a top-level node has been written. Each further one starts a new line.</summary>
    private bool started;

    public TextWriter? Output
    {
        get;
        set => (field, started) = (value, false);
    }

    public void Open(long id, StoredName name)
    {
        BeginNode();
        Output?.Write('<');
        Output?.Write(name.Qualified);
        open.Add((id, name, shadowed.Count));
        isInStartTag = true;
    }

    public void Declare(string prefix, string uri)
    {
        var before = bindings.GetValueOrDefault(prefix);
        if (before == uri || prefix == "xml")
            return;
        shadowed.Add((prefix, before));
        bindings[prefix] = uri;
        Output?.Write(' ');
        Pair(Xmlns(prefix), uri);
    }

    public void Attribute(StoredName name, string value)
    {
        if (name.Prefix.Length > 0)
            Declare(name.Prefix, name.Uri);
        Output?.Write(' ');
        Pair(name.Qualified, value);
    }

    /// <summary>Writes any node but an element or a document. The name is null for text.</summary>
    public void Leaf(StoredName? name, string value)
    {
        if (Output is null)
            return;
        BeginNode();
        switch (name?.Kind)
        {
            case null:
                Escape(value, SpecialInText);
                break;
            case NodeKind.Comment:
                Output.Write($"<!--{value}-->");
                break;
            case NodeKind.ProcessingInstruction:
                Output.Write(value.Length == 0 ? $"<?{name.LocalName}?>" : $"<?{name.LocalName} {value}?>");
                break;
            default:
                Pair(name.Kind == NodeKind.Namespace ? Xmlns(name.LocalName) : name.Qualified, value);
                break;
        }
    }

    /// <summary>Closes the elements inside <paramref name="parent"/>, or all of them.</summary>
    public void CloseUpTo(long? parent)
    {
        while (open is [.., var (id, name, count)] && id != parent)
        {
            if (isInStartTag)
                Output?.Write("/>");
            else
            {
                Output?.Write("</");
                Output?.Write(name.Qualified);
                Output?.Write('>');
            }

            isInStartTag = false;
            open.RemoveAt(open.Count - 1);
            for (; shadowed.Count > count; shadowed.RemoveAt(shadowed.Count - 1))
            {
                if (shadowed[^1] is (var prefix, { } uri))
                    bindings[prefix] = uri;
                else
                    bindings.Remove(shadowed[^1].Prefix);
            }
        }
    }

    private static string Xmlns(string prefix) => prefix.Length == 0 ? "xmlns" : $"xmlns:{prefix}";

    private void BeginNode()
    {
        if (isInStartTag)
            Output?.Write('>');
        isInStartTag = false;
        if (open.Count == 0 && started)
            Output?.Write('\n');
        started = true;
    }

    private void Pair(string name, string value)
    {
        Output?.Write(name);
        Output?.Write("=\"");
        Escape(value, SpecialInAttribute);
        Output?.Write('"');
    }

    private void Escape(ReadOnlySpan<char> text, SearchValues<char> special)
    {
        for (int at; (at = text.IndexOfAny(special)) >= 0; text = text[(at + 1)..])
        {
            Output?.Write(text[..at]);
            Output?.Write(XmlEscapes.Of(text[at]));
        }

        Output?.Write(text);
    }
}
