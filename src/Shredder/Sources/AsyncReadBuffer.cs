using System.Buffers;
using System.Runtime.ExceptionServices;

namespace XPathSql.Shredder.Sources;

/// <summary>
/// Lets the synchronous parser read a source that must be read asynchronously. The start of the source is awaited before the
/// parser runs. For the rest, the parser blocks its own dedicated thread.
/// </summary>
internal sealed class AsyncReadBuffer<T>(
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

    public CallerSource Caller => caller;

    public bool HasEnded { get; private set; }

    public ReadOnlyMemory<T> Unread => buffer.WrittenMemory[taken..];

    /// <summary>A failure is kept, and thrown when the parser reaches that point.</summary>
    public async Task ReadAheadAsync(int length)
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
        if (Unread.IsEmpty && !HasEnded)
        {
            failure?.Throw();
            Discard();
            FillAsync().GetAwaiter().GetResult();
        }

        var count = Math.Min(target.Length, Unread.Length);
        Unread.Span[..count].CopyTo(target);
        taken += count;
        return count;
    }

    /// <summary>Drops the unread items, as is needed after a seek.</summary>
    public void Discard()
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
