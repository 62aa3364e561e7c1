using System.Threading.Channels;
using XPathSql.Schemas.Rows;
using XPathSql.Shredder;

namespace XPathSql.Loading;

/// <summary>
/// Some of one document's rows, with the names and paths that first appear in them, or the news that it failed.
/// </summary>
internal sealed record ParsedPart(int Document, RowBatch Rows, CatalogName[] Names, CatalogPath[] Paths)
{
    /// <summary>Set on a document's last part.</summary>
    public EncodedDocument? End { get; init; }

    public long XmlBytes { get; init; }

    public DocumentException? Error { get; init; }

    /// <summary>Its share of the queue. Even an empty part holds some pooled arrays.</summary>
    public long Weight { get; } = Rows.Bytes + 8192;
}

/// <summary>
/// Parses documents on a thread of its own, a bounded number of bytes ahead of the writer. A small one that is in memory is
/// parsed at once, so that a writer does not hold its locks while it waits for a thread.
/// </summary>
internal sealed class DocumentParser : IAsyncDisposable
{
    private const long MostQueuedBytes = 8 << 20;
    private const long MostInlineLength = 64 << 10;

    private readonly Channel<ParsedPart> parts = Channel.CreateUnbounded<ParsedPart>(
        new() { SingleReader = true, SingleWriter = true }
    );
    private readonly SemaphoreSlim room = new(0);
    private readonly LocalCatalog catalog;
    private readonly CancellationTokenSource stop = new();
    private readonly LoadPlan plan;
    private readonly Task thread = Task.CompletedTask;
    private readonly bool isInline;
    private long queuedBytes;

    public DocumentParser(
        LoadPlan plan,
        LocalCatalog catalog,
        IReadOnlyList<DocumentInput> inputs,
        CancellationToken cancellationToken
    )
    {
        (this.plan, this.catalog) = (plan, catalog);
        var token = stop.Token;
        isInline = inputs is [{ IsInMemory: true, Length: <= MostInlineLength }];
        if (isInline)
            Run(inputs, cancellationToken);
        else
            thread = Task.Factory.StartNew(
                () => Run(inputs, token),
                default,
                TaskCreationOptions.LongRunning,
                TaskScheduler.Default
            );
    }

    public IAsyncEnumerable<ParsedPart> ReadAllAsync(CancellationToken cancellationToken) =>
        parts.Reader.ReadAllAsync(cancellationToken);

    /// <summary>Gives a written part's memory back. The parser is woken when half of the queue is free.</summary>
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

    private void Run(IReadOnlyList<DocumentInput> inputs, CancellationToken cancellationToken)
    {
        try
        {
            foreach (var (index, input) in inputs.Index())
                Publish(Parse(index, input, cancellationToken), cancellationToken);
            parts.Writer.Complete();
        }
        catch (Exception error)
        {
            parts.Writer.Complete(error);
        }
    }

    private ParsedPart Parse(int index, DocumentInput input, CancellationToken cancellationToken)
    {
        var (bytes, reported) = (0L, 0L);
        var options = plan.Reporter.Shredding(input.Name);
        catalog.Allow(plan.Options.Limits.MaxNames);
        var context = new EncodingContext(catalog, PublishRows, plan.ProxyLevel, plan.Options.Limits.MaxPairsPerNode);
        try
        {
            var document = plan.Schema.Encode(
                sink => bytes = DocumentShredder.Shred(input, sink, options, cancellationToken),
                context
            );
            return Part(index, document.Rows) with { End = document, XmlBytes = bytes };
        }
        catch (DocumentFault fault)
        {
            return Failure(new(fault.Document, fault.Message, fault.Line, fault.Column, fault.InnerException));
        }
        catch (Exception error) when (error is DocumentRefusedException or IOException or UnauthorizedAccessException)
        {
            return Failure(new(input.Name, error.Message, innerException: error));
        }
        finally
        {
            if (!cancellationToken.IsCancellationRequested)
                plan.Reporter.Advance(1, (input.Length ?? input.BytesRead) - reported);
        }

        void PublishRows(RowBatch rows)
        {
            Publish(Part(index, rows), cancellationToken);
            var read = Math.Min(input.BytesRead, input.Length ?? long.MaxValue);
            plan.Reporter.Advance(0, read - reported);
            reported = read;
        }

        ParsedPart Failure(DocumentException error) => new(index, new(), [], []) { Error = error };
    }

    private ParsedPart Part(int index, RowBatch rows)
    {
        var (names, paths) = catalog.TakeNew();
        return new(index, rows, names, paths);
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
