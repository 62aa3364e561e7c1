using System.Buffers;
using System.Runtime.ExceptionServices;

namespace XPathSql.Shredder.Sources;

/// <summary>
/// Bytes or characters that may only be read asynchronously, for the parser, which is synchronous. The beginning is awaited
/// before the parser starts. For whatever comes after that, the parser waits on the thread that it has to itself.
/// </summary>
internal sealed class Arriving<T>(
    Func<Memory<T>, CancellationToken, ValueTask<int>> read,
    CallerSource caller,
    CancellationToken token
)
{
    private const int ReadLength = 1 << 14;

    /// <summary>Never a pooled array: a source that ignores the token may write to it after the load has ended.</summary>
    private readonly ArrayBufferWriter<T> buffer = new();
    private int taken;
    private ExceptionDispatchInfo? failure;

    public bool HasEnded { get; private set; }

    /// <summary>What has arrived and has not been read.</summary>
    public ReadOnlyMemory<T> Waiting => buffer.WrittenMemory[taken..];

    /// <summary>A failure to read is kept for the parser to meet in its place.</summary>
    public async Task GatherAsync(int length)
    {
        try
        {
            while (!HasEnded && buffer.WrittenCount < length)
                await FillAsync().ConfigureAwait(false);
        }
        catch (Exception error) when (error is not OperationCanceledException)
        {
            failure = ExceptionDispatchInfo.Capture(error);
        }
    }

    public int Read(Span<T> target)
    {
        if (Waiting.IsEmpty && !HasEnded)
        {
            failure?.Throw();
            Forget();
            FillAsync().GetAwaiter().GetResult();
        }

        var count = Math.Min(target.Length, Waiting.Length);
        Waiting.Span[..count].CopyTo(target);
        taken += count;
        return count;
    }

    /// <summary>Drops what is waiting, as when the source has been moved to another place.</summary>
    public void Forget()
    {
        buffer.ResetWrittenCount();
        (taken, HasEnded) = (0, false);
    }

    private async Task FillAsync()
    {
        token.ThrowIfCancellationRequested();
        var count = await read(buffer.GetMemory(ReadLength), token).AsTask().WaitAsync(token).ConfigureAwait(false);
        caller.NoteRead(count);
        buffer.Advance(count);
        HasEnded = count == 0;
    }
}
