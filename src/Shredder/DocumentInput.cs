using System.IO.Compression;
using System.Xml;

namespace XPathSql.Shredder;

/// <summary>One document waiting to be read.</summary>
internal sealed class DocumentInput
{
    private readonly Func<XmlReaderSettings, XmlReader> open;

    private DocumentInput(string name, Func<XmlReaderSettings, XmlReader> open) => (Name, this.open) = (name, open);

    public string Name { get; }

    public long? Length { get; private init; }

    public long BytesRead { get; set; }

    public static DocumentInput FromFile(string path, string name) => new(name, settings =>
    {
        settings.CloseInput = true;
        Stream file = File.OpenRead(path);
        var packed = path.EndsWith(".gz", StringComparison.OrdinalIgnoreCase);
        return XmlReader.Create(packed ? new GZipStream(file, CompressionMode.Decompress) : file, settings, path);
    })
    { Length = File.Exists(path) ? new FileInfo(path).Length : null };

    public static DocumentInput FromStream(Stream stream, string name) => new(name, s => XmlReader.Create(stream, s));

    public static DocumentInput FromTextReader(TextReader reader, string name) => new(name, s => XmlReader.Create(reader, s));

    public static DocumentInput FromXmlReader(XmlReader reader, string name) => new(name, _ => reader);

    public XmlReader Open(XmlReaderSettings settings) => open(settings);
}
