using System.Text;
using XPathSql.Shredder;

namespace XPathSql.Schemas.Xeek;

/// <summary>Records a document's events for a second pass: in memory at first, then in a temporary file.</summary>
internal sealed class NodeSpool : INodeSink, IDisposable
{
    private const int MostInMemory = 4 << 20;

    private readonly Dictionary<NodeName, int> nameNumbers = [];
    private readonly List<NodeName> names = [];
    private Stream stream = new MemoryStream();
    private BinaryWriter writer;

    public NodeSpool() => writer = new(stream);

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

    public DepthProfile Profile { get; } = new();

    public void StartElement(long number, NodeName name)
    {
        Write(Event.StartElement);
        Write(name);
        Profile.Enter();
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
        WriteLeaf(value);
    }

    public void Text(long number, string value)
    {
        Write(Event.Text);
        WriteLeaf(value);
    }

    public void Comment(long number, string value)
    {
        Write(Event.Comment);
        WriteLeaf(value);
    }

    public void ProcessingInstruction(long number, string target, string value)
    {
        Write(Event.ProcessingInstruction);
        writer.Write(target);
        WriteLeaf(value);
    }

    public void EndElement()
    {
        Write(Event.EndElement);
        Profile.Leave();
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

    private static FileStream CreateTemporaryFile()
    {
        var path = Path.GetTempFileName();
        var windows = OperatingSystem.IsWindows();
        var file = new FileStream(
            path,
            FileMode.Open,
            FileAccess.ReadWrite,
            FileShare.None,
            1 << 16,
            windows ? FileOptions.DeleteOnClose : default
        );

        // Unlinked at once, so that a killed process leaves nothing behind.
        if (!windows)
            File.Delete(path);
        return file;
    }

    private void Write(Event next)
    {
        if (stream is MemoryStream { Length: > MostInMemory } memory)
        {
            stream = CreateTemporaryFile();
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

    private void WriteLeaf(string value)
    {
        writer.Write(value);
        Profile.Enter();
        Profile.Leave();
    }
}
