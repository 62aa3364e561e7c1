using System.Xml;
using XPathSql.Shredder.Decoding;
using XPathSql.Shredder.Sources;
using XPathSql.Shredder.Splitting;

namespace XPathSql.Shredder;

/// <summary>One document waiting to be read. It holds nothing open until it is shredded.</summary>
internal sealed class DocumentInput
{
    private readonly Opener open;
    private readonly Func<long?> measure;
    private long bytesRead;
    private readonly TaskCompletionSource released = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public DocumentInput(string name, Func<long?> measure, Opener open) =>
        (Name, this.measure, this.open) = (name, measure, open);

    public delegate ICharacterSource Opener(ShredOptions options, Action<long> progress);

    public string Name { get; }

    /// <summary>What <see cref="BytesRead"/> will reach, if that is known. A .gz file counts its packed bytes.</summary>
    public long? Length => field ??= measure();

    /// <summary>Safe to read from another thread.</summary>
    public long BytesRead => Volatile.Read(ref bytesRead);

    /// <summary>Reading it never waits.</summary>
    public bool IsInMemory { get; init; }

    /// <summary>Where the document's DTD and entities are looked for.</summary>
    public FileLocation? Folder { get; init; }

    /// <summary>Set for a document that was cut out of a file.</summary>
    public FilePart? Part { get; init; }

    /// <summary>Set when it shares the limit on expansion with the other documents of a file.</summary>
    public ExpansionReserve? Reserve { get; init; }

    /// <summary>Set when it comes from a stream or reader.</summary>
    public CallerSource? Caller { get; init; }

    /// <summary>
    /// It reads on in a file that has more documents, which cannot be listed until it is <see cref="Release"/>d.
    /// </summary>
    public bool HoldsSource { get; init; }

    public Task Released => released.Task;

    /// <summary>Set when the parser sees a copy, whose lines would mean nothing to the caller.</summary>
    public Func<TextPosition>? OwnPosition { get; private init; }

    public static DocumentInput FromFile(string path, string name)
    {
        if (path.Length == 0 || path.Contains('\0'))
            return Failed(name, new InputException("The path is empty or not valid. Name a file, a folder, or - for stdin."));
        return InputSource.OnDisk(path, name).ToDocument();
    }

    public static DocumentInput FromStream(Stream stream, string name, CallerSource? caller = null)
    {
        caller ??= new(stream);
        long? length = stream.CanSeek ? stream.Length - stream.Position : null;
        return new InputSource(name, () => new(stream, ownsStream: false) { Caller = caller }, length)
        {
            Caller = caller,
            IsRepeatable = false,
            IsInMemory = stream.GetType() == typeof(MemoryStream),
        }.ToDocument();
    }

    public static DocumentInput FromString(string xml, string name) =>
        new(name, () => xml.Length, (_, progress) => new CallerText(new StringReader(xml), progress)) { IsInMemory = true };

    public static DocumentInput FromTextReader(TextReader reader, string name, CallerSource? caller = null)
    {
        caller ??= new(reader);
        return new(name, () => null, (_, progress) => new CallerText(reader, progress, caller)) { Caller = caller };
    }

    /// <summary>
    /// A reader that stands on an element gives that element, and is left on its end. <paramref name="text"/> is its <see
    /// cref="XmlReaderText"/>, if that has been made.
    /// </summary>
    public static DocumentInput FromXmlReader(XmlReader reader, string name, CallerSource? caller = null, TextReader? text = null)
    {
        caller ??= new(reader);
        return new(name, () => null, (_, progress) => new CallerText(text ?? new XmlReaderText(reader), progress, caller))
        {
            Caller = caller,
            OwnPosition = () => reader is IXmlLineInfo place ? new(place.LineNumber, place.LinePosition) : default,
        };
    }

    /// <summary>Text that has been decoded already, so that any encoding which it declares is ignored.</summary>
    public static DocumentInput FromUtf8Text(byte[] text, string name) =>
        new(
            name,
            () => text.Length,
            (_, progress) => new CallerText(new StringReader(System.Text.Encoding.UTF8.GetString(text)), progress)
        );

    /// <summary>An input that could not be found or listed. It fails in its turn, so that a load goes on after it.</summary>
    /// <summary>It stands for an error that has been met already, which a stored document of its name must not hide.</summary>
    public bool HasFailed { get; private init; }

    public static DocumentInput Failed(string name, InputException error) =>
        new(name, () => 0, (_, _) => throw error) { HasFailed = true };

    public static DocumentInput Failed(DocumentFault fault) =>
        new(fault.Document, () => 0, (_, _) => throw fault) { HasFailed = true };

    /// <summary>The load has done with it, whether or not it has read it.</summary>
    public void Release() => released.TrySetResult();

    public ICharacterSource Open(ShredOptions options) => open(options, count => Volatile.Write(ref bytesRead, count));
}
