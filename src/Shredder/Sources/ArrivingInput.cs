using System.Runtime.InteropServices;
using System.Xml;

namespace XPathSql.Shredder.Sources;

/// <summary>
/// A caller's stream or reader in an asynchronous load, which never reads it synchronously. Disposing of this object cancels a
/// pending read, and leaves the source open.
/// </summary>
internal sealed class ArrivingInput : IDisposable
{
    /// <summary>This much is read before the load begins, so a slow sender of a short document holds no lock or thread.</summary>
    public const int ReadAheadLength = 2 << 20;

    private readonly Func<int, CancellationToken, Task<DocumentInput>> open;
    private CancellationTokenSource? stop;

    private ArrivingInput(string name, Func<int, CancellationToken, Task<DocumentInput>> open) =>
        (Name, this.open) = (name, open);

    private ArrivingInput(DocumentInput input)
        : this(input.Name, (_, _) => Task.FromResult(input)) => IsAtHand = true;

    public string Name { get; }

    /// <summary>The source is in memory, or has no asynchronous methods, and so goes to the parser as it is.</summary>
    public bool IsAtHand { get; }

    public static ArrivingInput Of(Stream stream, string name) =>
        stream.GetType() == typeof(MemoryStream)
            ? new(DocumentInput.FromStream(stream, name))
            : Buffered<byte>(
                name,
                stream,
                stream.ReadAsync,
                bytes => DocumentInput.FromStream(StreamOf(stream, bytes), name, bytes.Caller)
            );

    public static ArrivingInput Of(TextReader reader, string name) =>
        reader.GetType() == typeof(StringReader)
            ? new(DocumentInput.FromTextReader(reader, name))
            : Buffered<char>(
                name,
                reader,
                reader.ReadAsync,
                text => DocumentInput.FromTextReader(new Characters(text), name, text.Caller)
            );

    public static ArrivingInput Of(XmlReader reader, string name) =>
        reader.Settings?.Async != true
            ? new(DocumentInput.FromXmlReader(reader, name))
            : Buffered<char>(
                name,
                reader,
                new XmlReaderText(reader).ReadAsync,
                text => DocumentInput.FromXmlReader(reader, name, text.Caller, new Characters(text))
            );

    public Task<DocumentInput> OpenAsync(bool readAhead, CancellationToken cancellationToken)
    {
        stop = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken);
        return open(readAhead ? ReadAheadLength : 0, stop.Token);
    }

    public void Dispose()
    {
        stop?.Cancel();
        stop?.Dispose();
    }

    private static ArrivingInput Buffered<T>(
        string name,
        object source,
        Func<Memory<T>, CancellationToken, ValueTask<int>> read,
        Func<AsyncReadBuffer<T>, DocumentInput> toDocument
    )
    {
        return new(name, OpenAsync);

        async Task<DocumentInput> OpenAsync(int length, CancellationToken token)
        {
            var buffer = new AsyncReadBuffer<T>(read, new(source), token);
            await buffer.ReadAheadAsync(length).ConfigureAwait(false);
            return toDocument(buffer);
        }
    }

    private static Stream StreamOf(Stream source, AsyncReadBuffer<byte> bytes) =>
        bytes.HasEnded && MemoryMarshal.TryGetArray(bytes.Unread, out var whole) && whole.Array is { } array
            ? new MemoryStream(array, whole.Offset, whole.Count, writable: false)
            : new Bytes(source, bytes);

    private sealed class Bytes(Stream source, AsyncReadBuffer<byte> bytes) : ReadOnlyStream
    {
        public override bool CanSeek => source.CanSeek;

        public override long Length => source.Length;

        public override long Position
        {
            get => source.Position - bytes.Unread.Length;
            set
            {
                source.Position = value;
                bytes.Discard();
            }
        }

        public override int Read(Span<byte> buffer) => bytes.Read(buffer);
    }

    private sealed class Characters(AsyncReadBuffer<char> characters) : TextReader
    {
        public override int Read(Span<char> buffer) => characters.Read(buffer);
    }
}
