using System.Buffers;
using XPathSql.Shredder.Decoding;

namespace XPathSql.Shredder.Markup;

/// <summary>A source that produces its characters one token at a time.</summary>
internal abstract class TokenText : CharacterSource
{
    private int taken;

    protected ArrayBufferWriter<char> Output { get; } = new();

    public override int Read(Span<char> buffer)
    {
        if (taken == Output.WrittenCount)
        {
            Output.ResetWrittenCount();
            taken = 0;
            while (Output.WrittenCount < buffer.Length && WriteMore()) { }
        }

        var count = Math.Min(buffer.Length, Output.WrittenCount - taken);
        Output.WrittenSpan.Slice(taken, count).CopyTo(buffer);
        taken += count;
        return count;
    }

    /// <summary>Adds to <see cref="Output"/>, or returns false at the end.</summary>
    protected abstract bool WriteMore();
}
