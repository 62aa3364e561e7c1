using Microsoft.Win32.SafeHandles;

namespace XPathSql.Shredder.Sources;

/// <summary>A file that reopens when it is read after being disposed. An idle archive therefore holds no handle.</summary>
internal sealed class ReopeningFile(string path) : ReadOnlyStream
{
    private SafeFileHandle? handle;
    private long? length;

    public override bool CanSeek => true;

    public override long Length => length ??= RandomAccess.GetLength(Handle);

    public override long Position { get; set; }

    private SafeFileHandle Handle => handle ??= File.OpenHandle(path, share: FileShare.ReadWrite | FileShare.Delete);

    public override int Read(Span<byte> buffer)
    {
        var count = RandomAccess.Read(Handle, buffer, Position);
        Position += count;
        return count;
    }

    protected override void Dispose(bool disposing)
    {
        handle?.Dispose();
        handle = null;
        base.Dispose(disposing);
    }
}
