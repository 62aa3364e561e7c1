using System.Diagnostics;
using System.Runtime.ExceptionServices;
using XPathSql.Databases;
using XPathSql.Shredder;

namespace XPathSql.Writing;

/// <summary>The size limit of a group of documents. A single document may exceed it.</summary>
internal readonly record struct GroupSize(int Documents, long Bytes)
{
    /// <summary>Parallel groups are small, to keep every job busy and waits short when one job locks the store.</summary>
    public static GroupSize Of(bool parallel) => parallel ? new(500, 2 << 20) : new(10_000, 32 << 20);

    /// <summary>What one transaction of a load may store, or null if that is left to the loader.</summary>
    public static GroupSize? BoundOf(LoadOptions options, bool hasWaitingWriters) =>
        options.DocumentsPerTransaction switch
        {
            < 1 => throw new ArgumentException("the number of documents in a transaction must be 1 or more", nameof(options)),
            int.MaxValue => null,
            { } most => new(most, long.MaxValue),

            // This is well below the size at which the loader would rebuild the indexes.
            null => hasWaitingWriters ? new(1000, 500_000) : null,
        };

    public GroupSize Within(GroupSize? bound) =>
        bound is { } most ? new(Math.Min(Documents, most.Documents), Math.Min(Bytes, most.Bytes)) : this;
}

/// <summary>Hands out inputs in groups, with their ids. So load order is input order for any number of jobs.</summary>
internal sealed class InputQueue : IAsyncDisposable
{
    /// <summary>How long a group waits for more inputs from a slow source.</summary>
    private static readonly TimeSpan MaxWait = TimeSpan.FromSeconds(1);

    private readonly SemaphoreSlim turn = new(1);
    private readonly CancellationTokenSource stop = new();
    private readonly IAsyncEnumerator<DocumentInput> source;
    private readonly Queue<DocumentInput> ready = [];
    private long readyBytes;
    private DocumentInput? latest;
    private Task<bool>? moving;
    private bool hasEnded;
    private ExceptionDispatchInfo? failure;

    /// <summary>The source is stopped only on disposal, when no parser is reading from it any more.</summary>
    public InputQueue(IAsyncEnumerable<DocumentInput> inputs) => source = inputs.GetAsyncEnumerator(stop.Token);

    /// <summary>With a bound, each transaction gets one group of at most this size.</summary>
    public GroupSize? Bound { get; init; }

    /// <summary>Set if other writers must be let in between the transactions.</summary>
    public WriterTurns? Turns { get; init; }

    public static async IAsyncEnumerable<DocumentInput> One(DocumentInput input)
    {
        await Task.CompletedTask.ConfigureAwait(false);
        yield return input;
    }

    /// <summary>Gathers the next group, outside any transaction. False when there are no more inputs.</summary>
    public async Task<bool> WaitAsync(GroupSize size, CancellationToken cancellationToken)
    {
        await turn.WaitAsync(cancellationToken).ConfigureAwait(false);
        try
        {
            var freeSince = Stopwatch.GetTimestamp();
            if (ready.Count == 0)
                await MoveAsync(Timeout.InfiniteTimeSpan, cancellationToken).ConfigureAwait(false);
            await GatherAsync(size.Within(Bound), cancellationToken).ConfigureAwait(false);
            if (ready.Count > 0 && Turns is not null)
                await Turns.WaitAsync(freeSince, cancellationToken).ConfigureAwait(false);
            return ready.Count > 0;
        }
        finally
        {
            turn.Release();
        }
    }

    /// <summary>The group may be empty: the source is slow, another job has taken it, or the bound is reached.</summary>
    public async Task<List<PendingDocument>> TakeAsync(Database database, GroupSize size, CancellationToken cancellationToken)
    {
        await turn.WaitAsync(cancellationToken).ConfigureAwait(false);
        try
        {
            if (ready.Count == 0 && Bound is null)
                await GatherAsync(size, cancellationToken).ConfigureAwait(false);

            // A repeated name waits for the next group. By then the first document of that name is stored.
            var (group, names) = (new List<DocumentInput>(), new HashSet<string>());
            while (ready.TryPeek(out var next) && names.Add(next.Name))
            {
                group.Add(ready.Dequeue());
                readyBytes -= next.Length ?? 0;
            }

            var ids =
                group.Count == 0
                    ? []
                    : await database.ReserveDocumentIdsAsync(group.Count, cancellationToken).ConfigureAwait(false);
            return [.. group.Zip(ids, (input, id) => new PendingDocument(input, id))];
        }
        finally
        {
            turn.Release();
        }
    }

    /// <summary>A source's exception ends the inputs, and is thrown once those before it have been stored.</summary>
    public void ThrowIfFailed() => failure?.Throw();

    /// <summary>A source that ignores its token is not waited for, and is disposed of when it returns.</summary>
    public async ValueTask DisposeAsync()
    {
        await stop.CancelAsync().ConfigureAwait(false);
        var closing = CloseAsync();
        await (moving is null ? closing : Task.WhenAny(closing, Task.Delay(MaxWait))).ConfigureAwait(false);

        async Task CloseAsync()
        {
            await (moving ?? Task.CompletedTask).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            await source.DisposeAsync().ConfigureAwait(false);
            stop.Dispose();
            turn.Dispose();
        }
    }

    private async Task GatherAsync(GroupSize size, CancellationToken cancellationToken)
    {
        var started = Stopwatch.GetTimestamp();
        var hasMore = true;
        while (
            hasMore
            && ready.Count < size.Documents
            && readyBytes < size.Bytes
            && latest is not { HoldsSource: true, Released.IsCompleted: false }
        )
        {
            var left = TimeSpan.FromTicks(Math.Max((MaxWait - Stopwatch.GetElapsedTime(started)).Ticks, 0));
            hasMore = await MoveAsync(left, cancellationToken).ConfigureAwait(false);
        }
    }

    /// <summary>Whether one more input has come in time.</summary>
    private async ValueTask<bool> MoveAsync(TimeSpan timeout, CancellationToken cancellationToken)
    {
        cancellationToken.ThrowIfCancellationRequested();
        if (hasEnded)
            return false;
        moving ??= source.MoveNextAsync().AsTask();
        await ((Task)moving).WaitAsync(timeout, cancellationToken).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        cancellationToken.ThrowIfCancellationRequested();
        if (!moving.IsCompleted)
            return false;

        try
        {
            hasEnded = !await moving.ConfigureAwait(false);
        }
        catch (Exception error)
        {
            (hasEnded, failure) = (true, ExceptionDispatchInfo.Capture(error));
        }

        moving = null;
        if (hasEnded)
            return false;
        ready.Enqueue(latest = source.Current);
        readyBytes += source.Current.Length ?? 0;
        return true;
    }
}
