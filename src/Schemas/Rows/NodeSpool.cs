using System.Text;
using XPathSql.Shredder;
using XPathSql.Shredder.Sources;
using XPathSql.Translator;

namespace XPathSql.Schemas.Rows;

/// <summary>Gathers what a schema must know about a whole document before it can label the first node.</summary>
internal interface IOutline
{
    /// <summary>Text and comments have an empty name.</summary>
    void Enter(NodeKind kind, NodeName name);

    void Leave();
}

/// <summary>Records a document's events for a second pass: in memory at first, then in a temporary file.</summary>
internal sealed class NodeSpool : INodeSink, IDisposable
{
    private const int MostInMemory = 4 << 20;

    private readonly Dictionary<NodeName, int> nameNumbers = [];
    private readonly List<NodeName> names = [];
    private readonly IOutline? outline;
    private Stream stream = new MemoryStream();
    private BinaryWriter writer;

    public NodeSpool(IOutline? outline = null) => (this.outline, writer) = (outline, new(stream));

    private enum Event : byte
    {
        StartElement,
        Namespace,
        Attribute,
        IdAttribute,
        Text,
        Comment,
        ProcessingInstruction,
        EndElement,
        EndDocument,
    }

    public void StartElement(long number, NodeName name)
    {
        Write(Event.StartElement);
        Write(name);
        outline?.Enter(NodeKind.Element, name);
    }

    public void NamespaceDeclaration(string prefix, string uri)
    {
        Write(Event.Namespace);
        writer.Write(prefix);
        writer.Write(uri);
    }

    public void Attribute(long number, NodeName name, string value, bool isId)
    {
        Write(isId ? Event.IdAttribute : Event.Attribute);
        Write(name);
        WriteLeaf(NodeKind.Attribute, name, value);
    }

    public void Text(long number, string value)
    {
        Write(Event.Text);
        WriteLeaf(NodeKind.Text, LocalCatalog.Unnamed, value);
    }

    public void Comment(long number, string value)
    {
        Write(Event.Comment);
        WriteLeaf(NodeKind.Comment, LocalCatalog.Unnamed, value);
    }

    public void ProcessingInstruction(long number, string target, string value)
    {
        Write(Event.ProcessingInstruction);
        writer.Write(target);
        WriteLeaf(NodeKind.ProcessingInstruction, new("", target, ""), value);
    }

    public void EndElement()
    {
        Write(Event.EndElement);
        outline?.Leave();
    }

    public void Replay(INodeSink sink)
    {
        Write(Event.EndDocument);
        stream.Position = 0;
        using var reader = new BinaryReader(stream, Encoding.UTF8, leaveOpen: true);
        var number = 0L;
        while ((Event)reader.ReadByte() is var next and not Event.EndDocument)
        {
            switch (next)
            {
                case Event.StartElement:
                    sink.StartElement(++number, names[reader.Read7BitEncodedInt()]);
                    break;
                case Event.Namespace:
                    sink.NamespaceDeclaration(reader.ReadString(), reader.ReadString());
                    break;
                case Event.Attribute or Event.IdAttribute:
                    sink.Attribute(++number, names[reader.Read7BitEncodedInt()], reader.ReadString(), next == Event.IdAttribute);
                    break;
                case Event.Text:
                    sink.Text(++number, reader.ReadString());
                    break;
                case Event.Comment:
                    sink.Comment(++number, reader.ReadString());
                    break;
                case Event.ProcessingInstruction:
                    sink.ProcessingInstruction(++number, reader.ReadString(), reader.ReadString());
                    break;
                default:
                    sink.EndElement();
                    break;
            }
        }
    }

    public void Dispose()
    {
        writer.Dispose();
        stream.Dispose();
    }

    private void Write(Event next)
    {
        if (stream is MemoryStream { Length: > MostInMemory } memory)
        {
            stream = TemporaryFile.Create();
            writer = new(stream);
            memory.WriteTo(stream);
        }

        writer.Write((byte)next);
    }

    private void Write(NodeName name)
    {
        if (!nameNumbers.TryGetValue(name, out var number))
        {
            nameNumbers[name] = number = names.Count;
            names.Add(name);
        }

        writer.Write7BitEncodedInt(number);
    }

    private void WriteLeaf(NodeKind kind, NodeName name, string value)
    {
        writer.Write(value);
        outline?.Enter(kind, name);
        outline?.Leave();
    }
}
