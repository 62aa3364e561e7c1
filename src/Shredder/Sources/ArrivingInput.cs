using System.Runtime.InteropServices;
using System.Xml;

namespace XPathSql.Shredder.Sources;

/// <summary>
/// A caller's source for an asynchronous load, which never reads it synchronously. Disposing of this ends a read that is still
/// waiting, and leaves the source open.
/// </summary>
internal sealed class ArrivingInput : IDisposable
{
    /// <summary>
    /// A document up to this long has arrived whole before its load begins, so a slow sender holds no lock or thread.
    /// </summary>
    public const int ReadAheadLength = 2 << 20;

    private readonly Func<int, CancellationToken, Task<DocumentInput>> open;
    private CancellationTokenSource? stop;

    private ArrivingInput(string name, object source, Func<CallerSource, int, CancellationToken, Task<DocumentInput>> open) =>
        (Name, this.open) = (name, (length, token) => open(new(source), length, token));

    private ArrivingInput(DocumentInput input) => (Name, open, IsAtHand) = (input.Name, (_, _) => Task.FromResult(input), true);

    public string Name { get; }

    /// <summary>The source is in memory, or has no asynchronous methods, and so goes to the parser as it is.</summary>
    public bool IsAtHand { get; }

    public static ArrivingInput Of(Stream stream, string name) =>
        stream.GetType() == typeof(MemoryStream)
            ? new(DocumentInput.FromStream(stream, name))
            : new(
                name,
                stream,
                async (caller, length, token) =>
                    DocumentInput.FromStream(await GatherAsync(stream, caller, length, token).ConfigureAwait(false), name, caller)
            );

    public static ArrivingInput Of(TextReader reader, string name) =>
        reader.GetType() == typeof(StringReader)
            ? new(DocumentInput.FromTextReader(reader, name))
            : new(
                name,
                reader,
                async (caller, length, token) =>
                    DocumentInput.FromTextReader(
                        await GatherAsync(reader, caller, length, token).ConfigureAwait(false),
                        name,
                        caller
                    )
            );

    public static ArrivingInput Of(XmlReader reader, string name) =>
        reader.Settings?.Async != true
            ? new(DocumentInput.FromXmlReader(reader, name))
            : new(
                name,
                reader,
                async (caller, length, token) =>
                    DocumentInput.FromXmlReader(
                        reader,
                        name,
                        caller,
                        await GatherAsync(new XmlReaderText(reader), caller, length, token).ConfigureAwait(false)
                    )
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

    private static async Task<Stream> GatherAsync(Stream stream, CallerSource caller, int length, CancellationToken token)
    {
        var bytes = new Arriving<byte>(stream.ReadAsync, caller, token);
        await bytes.GatherAsync(length).ConfigureAwait(false);
        return bytes.HasEnded && MemoryMarshal.TryGetArray(bytes.Waiting, out var whole) && whole.Array is { } array
            ? new MemoryStream(array, whole.Offset, whole.Count, writable: false)
            : new Bytes(stream, bytes);
    }

    private static async Task<TextReader> GatherAsync(TextReader reader, CallerSource caller, int length, CancellationToken token)
    {
        var characters = new Arriving<char>(reader.ReadAsync, caller, token);
        await characters.GatherAsync(length).ConfigureAwait(false);
        return new Characters(characters);
    }

    private sealed class Bytes(Stream source, Arriving<byte> bytes) : ReadOnlyStream
    {
        public override bool CanSeek => source.CanSeek;

        public override long Length => source.Length;

        public override long Position
        {
            get => source.Position - bytes.Waiting.Length;
            set
            {
                source.Position = value;
                bytes.Forget();
            }
        }

        public override int Read(Span<byte> buffer) => bytes.Read(buffer);
    }

    private sealed class Characters(Arriving<char> characters) : TextReader
    {
        public override int Read(Span<char> buffer) => characters.Read(buffer);
    }
}
