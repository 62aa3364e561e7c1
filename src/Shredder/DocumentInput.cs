using System.Text;
using System.Xml;
using XPathSql.Shredder.Decoding;
using XPathSql.Shredder.Sources;
using XPathSql.Shredder.Splitting;

namespace XPathSql.Shredder;

/// <summary>One document waiting to be read. It holds nothing open until it is shredded.</summary>
internal sealed class DocumentInput(string name, Func<long?> measure, DocumentInput.Opener open)
{
    private readonly TaskCompletionSource released = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private long bytesRead;

    public delegate CharacterSource Opener(ShredOptions options, Action<long> progress);

    public string Name => name;

    /// <summary>What <see cref="BytesRead"/> will reach, if that is known. A .gz file counts its packed bytes.</summary>
    public long? Length => field ??= measure();

    /// <summary>Safe to read from another thread.</summary>
    public long BytesRead => Volatile.Read(ref bytesRead);

    /// <summary>The input is in memory, so reading it never blocks.</summary>
    public bool IsInMemory { get; init; }

    /// <summary>Where the document's DTD and entities are looked for.</summary>
    public FileLocation? Folder { get; init; }

    /// <summary>Set for a document that was cut out of a file.</summary>
    public FilePart? Part { get; init; }

    /// <summary>Set when the document shares its expansion limit with the other documents of a file.</summary>
    public ExpansionReserve? Reserve { get; init; }

    /// <summary>Set when the document comes from the caller's stream or reader.</summary>
    public CallerSource? Caller { get; init; }

    /// <summary>
    /// The document streams from a file that holds more documents. The next one cannot be listed until <see cref="Release"/> is
    /// called.
    /// </summary>
    public bool HoldsSource { get; init; }

    public Task Released => released.Task;

    /// <summary>The position in the caller's reader. It is set when the parser reads a copy, whose lines differ.</summary>
    public Func<TextPosition>? OwnPosition { get; private init; }

    /// <summary>The input only stands for an error, which must be reported even if a document of its name is stored.</summary>
    public bool HasFailed { get; private init; }

    public static DocumentInput FromFile(string path, string name) =>
        DiskLocation.IsValidPath(path)
            ? InputSource.OnDisk(path, name).ToDocument()
            : Failed(name, new InputException("The path is empty or not valid. Name a file, a folder, or - for stdin."));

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
    /// A reader that is on an element gives only that element, and is left on its end tag. <paramref name="text"/> reads its
    /// <see cref="XmlReaderText"/>, if the caller has made one.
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
        new(name, () => text.Length, (_, progress) => new CallerText(new StringReader(Encoding.UTF8.GetString(text)), progress));

    /// <summary>An input that could not be found or listed. It fails in its turn, so that a load goes on after it.</summary>
    public static DocumentInput Failed(string name, Exception error) =>
        new(name, () => 0, (_, _) => throw error) { HasFailed = true };

    /// <summary>Lists inputs until the listing itself fails. That failure becomes the last input.</summary>
    public static IEnumerable<DocumentInput> UntilFailure(
        IEnumerable<DocumentInput> inputs,
        Func<InputException, DocumentInput> failed
    )
    {
        using var each = inputs.GetEnumerator();
        for (var hasFailed = false; !hasFailed;)
        {
            DocumentInput input;
            try
            {
                if (!each.MoveNext())
                    break;
                input = each.Current;
            }
            catch (InputException error)
            {
                (input, hasFailed) = (failed(error), true);
            }

            yield return input;
        }
    }

    /// <summary>Signals that the load has finished with this input, whether or not it was read.</summary>
    public void Release() => released.TrySetResult();

    public CharacterSource Open(ShredOptions options) => open(options, count => Volatile.Write(ref bytesRead, count));
}
