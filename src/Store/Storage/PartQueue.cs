using System.Threading.Channels;
using XPathSql.Schemas.Rows;

namespace XPathSql.Storage;

/// <summary>A batch of a document's rows with the names and paths that are new in it, or the document's error.</summary>
internal sealed record ParsedPart(int Document, RowBatch Rows, CatalogName[] Names, CatalogPath[] Paths)
{
    /// <summary>Set on a document's last part.</summary>
    public EncodedDocument? End { get; init; }

    public long XmlBytes { get; init; }

    public DocumentException? Error { get; init; }

    /// <summary>The bytes that it counts for in the queue. Even an empty part holds some pooled arrays.</summary>
    public long Weight { get; } = Rows.Bytes + 8192;

    /// <summary>Makes a part from rows, and from the names and paths that are new since the previous part.</summary>
    public static ParsedPart Of(int document, RowBatch rows, LocalCatalog catalog)
    {
        var (names, paths) = catalog.TakeNew();
        return new(document, rows, names, paths);
    }
}

/// <summary>
/// Makes rows on a thread of its own, a bounded number of bytes ahead of the writer. A small job runs inline instead, so that the
/// writer does not hold its locks while it waits for a thread.
/// </summary>
internal sealed class PartQueue : IAsyncDisposable
{
    private const long MostQueuedBytes = 8 << 20;

    private readonly Channel<ParsedPart> parts = Channel.CreateUnbounded<ParsedPart>(
        new() { SingleReader = true, SingleWriter = true }
    );
    private readonly SemaphoreSlim room = new(0);
    private readonly CancellationTokenSource stop = new();
    private readonly Task thread = Task.CompletedTask;
    private readonly bool isInline;
    private long queuedBytes;

    public PartQueue(Action<Action<ParsedPart>, CancellationToken> make, bool isInline, CancellationToken cancellationToken)
    {
        var token = stop.Token;
        this.isInline = isInline;
        if (isInline)
            Run(make, cancellationToken);
        else
            thread = Task.Factory.StartNew(
                () => Run(make, token),
                default,
                TaskCreationOptions.LongRunning,
                TaskScheduler.Default
            );
    }

    public IAsyncEnumerable<ParsedPart> ReadAllAsync(CancellationToken cancellationToken) =>
        parts.Reader.ReadAllAsync(cancellationToken);

    /// <summary>Gives a written part's memory back. The thread is woken when half of the queue is free.</summary>
    public void Release(ParsedPart part)
    {
        part.Rows.Dispose();
        var left = Interlocked.Add(ref queuedBytes, -part.Weight);
        if (left <= MostQueuedBytes / 2 && left + part.Weight > MostQueuedBytes / 2)
            room.Release();
    }

    /// <summary>A thread that is blocked reading a pipe cannot be stopped; it ends by itself when the read returns.</summary>
    public async ValueTask DisposeAsync()
    {
        await stop.CancelAsync().ConfigureAwait(false);
        await thread.WaitAsync(TimeSpan.FromSeconds(1)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (thread.IsCompleted)
        {
            stop.Dispose();
            room.Dispose();
        }
    }

    private void Run(Action<Action<ParsedPart>, CancellationToken> make, CancellationToken cancellationToken)
    {
        try
        {
            make(part => Publish(part, cancellationToken), cancellationToken);
            parts.Writer.Complete();
        }
        catch (Exception error)
        {
            parts.Writer.Complete(error);
        }
    }

    private void Publish(ParsedPart part, CancellationToken cancellationToken)
    {
        cancellationToken.ThrowIfCancellationRequested();
        Interlocked.Add(ref queuedBytes, part.Weight);
        parts.Writer.TryWrite(part);
        while (!isInline && Interlocked.Read(ref queuedBytes) > MostQueuedBytes)
            room.Wait(cancellationToken);
    }
}
