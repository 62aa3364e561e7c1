using System.Runtime.InteropServices;
using XPathSql.Shredder.Sources;

namespace XPathSql.Cli.Output;

/// <summary>Holds text of any length to be read again: in memory while it is short, then in a temporary file.</summary>
internal sealed class Spool : SpanWriter
{
    private const int MaxInMemory = 1 << 20;

    private char[] buffer = new char[1 << 12];
    private int count;
    private FileStream? overflow;

    public override void Write(ReadOnlySpan<char> text)
    {
        while (text.Length > buffer.Length - count)
        {
            if (buffer.Length < MaxInMemory)
            {
                Array.Resize(ref buffer, buffer.Length * 4);
                continue;
            }

            var room = buffer.Length - count;
            text[..room].CopyTo(buffer.AsSpan(count));
            text = text[room..];
            (overflow ??= TemporaryFile.Create()).Write(MemoryMarshal.AsBytes(buffer.AsSpan()));
            count = 0;
        }

        text.CopyTo(buffer.AsSpan(count));
        count += text.Length;
    }

    public void CopyTo(TextWriter output)
    {
        if (overflow is not null)
        {
            var chunk = new char[1 << 15];
            for (overflow.Position = 0; overflow.Position < overflow.Length;)
            {
                overflow.ReadExactly(MemoryMarshal.AsBytes(chunk.AsSpan()));
                output.Write(chunk.AsSpan());
            }
        }

        output.Write(buffer.AsSpan(0, count));
    }

    public void Clear()
    {
        overflow?.Dispose();
        (overflow, count) = (null, 0);
    }

    protected override void Dispose(bool disposing)
    {
        Clear();
        base.Dispose(disposing);
    }
}
