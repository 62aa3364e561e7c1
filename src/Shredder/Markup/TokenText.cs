using System.Buffers;
using XPathSql.Shredder.Decoding;

namespace XPathSql.Shredder.Markup;

/// <summary>Characters that are made a token at a time.</summary>
internal abstract class TokenText : ICharacterSource
{
    private int taken;

    public abstract long ByteCount { get; }

    public abstract string? UndecodableMessage { get; }

    protected ArrayBufferWriter<char> Made { get; } = new();

    public int Read(Span<char> buffer)
    {
        if (taken == Made.WrittenCount)
        {
            Made.ResetWrittenCount();
            taken = 0;
            while (Made.WrittenCount < buffer.Length && MakeMore()) { }
        }

        var count = Math.Min(buffer.Length, Made.WrittenCount - taken);
        Made.WrittenSpan.Slice(taken, count).CopyTo(buffer);
        taken += count;
        return count;
    }

    public virtual void Dispose() { }

    /// <summary>Adds to <see cref="Made"/>, or returns false at the end.</summary>
    protected abstract bool MakeMore();
}
