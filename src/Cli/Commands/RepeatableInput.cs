using XPathSql.Shredder.Sources;

namespace XPathSql.Cli.Commands;

/// <summary>
/// Standard input that can be rewound while little of it has been read. The library reads a few megabytes before it locks the
/// store, so a load that then finds the store dropped needs them again.
/// </summary>
internal sealed class RepeatableInput : ReadOnlyStream
{
    /// <summary>Well beyond what the library reads ahead.</summary>
    private const int MaxKeptBytes = 8 << 20;

    private readonly Stream source = Console.OpenStandardInput();
    private MemoryStream? kept = new();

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
        if (kept?.Length + count > MaxKeptBytes)
            kept = null;
        kept?.Write(buffer[..count]);
        return count;
    }
}
