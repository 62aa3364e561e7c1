namespace XPathSql.Cli.Commands;

/// <summary>
/// Standard input that can be read again from its start, while little has been read. The library reads the first megabytes
/// before it locks the store, so a load that then finds its store gone needs them a second time.
/// </summary>
internal sealed class RepeatableInput : Stream
{
    /// <summary>Well beyond what the library reads ahead.</summary>
    private const int MostKept = 8 << 20;

    private readonly Stream source = Console.OpenStandardInput();
    private MemoryStream? kept = new();

    public override bool CanRead => true;

    public override bool CanSeek => false;

    public override bool CanWrite => false;

    public override long Length => throw new NotSupportedException();

    public override long Position
    {
        get => throw new NotSupportedException();
        set => throw new NotSupportedException();
    }

    public Stream FromStart()
    {
        (kept ?? throw CommandException.Failed("the store was dropped, and standard input cannot be read again")).Position = 0;
        return this;
    }

    public override int Read(Span<byte> buffer)
    {
        if (kept?.Read(buffer) is > 0 and var repeated)
            return repeated;
        var count = source.Read(buffer);
        if (kept?.Length + count > MostKept)
            kept = null;
        kept?.Write(buffer[..count]);
        return count;
    }

    public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

    public override void Flush() { }

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();
}
