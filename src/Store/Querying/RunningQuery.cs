using System.Data.Common;
using System.Diagnostics;
using System.Globalization;
using System.Runtime.ExceptionServices;
using XPathSql.Databases;
using XPathSql.Schemas;
using XPathSql.Translator;
using XPathSql.Translator.Binding;
using XPathSql.Translator.Statements;

namespace XPathSql.Querying;

/// <summary>
/// The rows of a running statement, with its deadline. After the last row or a failure it releases everything on the connection,
/// even if the caller never disposes of it.
/// </summary>
internal sealed class RunningQuery : IAsyncDisposable
{
    private readonly Database database;
    private readonly TimeSpan? timeout;
    private readonly CancellationTokenSource? deadline;
    private IEnumerator<PreparedQuery>? later;
    private PreparedQuery? prepared;
    private Transaction? transaction;
    private StatementRows? rows;
    private bool rowIsWaiting;
    private Func<Exception?, ValueTask>? endCall;

    /// <summary>Every later read throws this again, so that a failure cannot look like the end of the results.</summary>
    private ExceptionDispatchInfo? failure;

    public RunningQuery(Database database, NodeStorage storage, TimeSpan? timeout, CancellationToken cancellationToken)
    {
        (this.database, Storage, this.timeout) = (database, storage, timeout);
        CallerToken = Token = cancellationToken;
        if (timeout is { TotalMilliseconds: < int.MaxValue } limit)
        {
            deadline = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken);
            deadline.CancelAfter(limit);
            Token = deadline.Token;
        }
    }

    /// <summary>Gives the reader for the nodes in these rows.</summary>
    public NodeStorage Storage { get; }

    public CancellationToken CallerToken { get; }

    /// <summary>The caller's token and the deadline together.</summary>
    public CancellationToken Token { get; }

    public bool HasRows { get; private set; }

    public TimeSpan TranslationTime { get; set; }

    public PreparedQuery Prepared => prepared ?? throw new UnreachableException();

    public RowReader Row => rows?.Row ?? throw new InvalidOperationException("there is no current result");

    public async Task BeginAsync()
    {
        await EndAsync().ConfigureAwait(false);
        transaction = await database.BeginAsync(timeout is null ? Access.Read : Access.TimedRead, Token).ConfigureAwait(false);
    }

    /// <summary>Starts a query, and returns whether it has any row. Its statements run one after another.</summary>
    public async Task<bool> ExecuteAsync(PreparedQuery whole, IEnumerable<PreparedQuery> statements)
    {
        (prepared, later) = (whole, statements.GetEnumerator());
        rowIsWaiting = await NextStatementAsync().ConfigureAwait(false);

        // A count that read no document still gives a row, with NULL.
        while (rowIsWaiting && whole.Bound is { Request.Kind: StatementKind.Count, Type: XPathType.NodeSet } && Row.IsNull(0))
            rowIsWaiting = await NextStatementAsync().ConfigureAwait(false);
        return HasRows = rowIsWaiting;
    }

    /// <summary>Ends the transaction if it can, before the caller gets the connection back.</summary>
    public Task HandOverAsync() => rows is { NeedsTransaction: true } ? Task.CompletedTask : EndTransactionAsync();

    /// <summary>Keeps the call and its connection until the rows end, and then runs <paramref name="end"/>.</summary>
    public ValueTask KeepAsync(Func<Exception?, ValueTask> end)
    {
        endCall = end;
        return rows is null ? EndCallAsync(null) : default;
    }

    public ValueTask<bool> ReadAsync()
    {
        if (rowIsWaiting || rows is null)
        {
            rowIsWaiting = false;
            failure?.Throw();
            return new(rows is not null);
        }

        return ReadOnAsync(rows);
    }

    /// <summary>Turns an error from running the statement into the exception that the caller should see.</summary>
    public Exception Explain(Exception error)
    {
        if (
            error is DbException or OperationCanceledException
            && Token.IsCancellationRequested
            && !CallerToken.IsCancellationRequested
        )
            return new StoreException(
                string.Create(CultureInfo.InvariantCulture, $"the query was stopped at its timeout of {timeout?.TotalSeconds} s"),
                error
            )
            {
                Code = ErrorCode.Timeout,
            };
        if (error is not DbException refusal)
            return error;
        if (prepared is not null && database.Is(refusal, Failure.TooComplex))
        {
            var text = prepared.Bound.Main.Text;
            ExpressionFault fault = new(
                "the expression is too large or too deeply nested for the database",
                new(0, text.Length),
                "split it, or nest it less"
            );
            return new ExpressionException(text, fault, error);
        }

        return database.Translate(refusal, CallerToken);
    }

    public async ValueTask DisposeAsync()
    {
        await EndAsync().ConfigureAwait(false);
        await EndCallAsync(null).ConfigureAwait(false);
        deadline?.Dispose();
    }

    private async ValueTask<bool> ReadOnAsync(StatementRows current)
    {
        try
        {
            if (await current.ReadAsync().ConfigureAwait(false) || await NextStatementAsync().ConfigureAwait(false))
                return true;
        }
        catch (Exception error) when (error is DbException or OperationCanceledException or StoreException)
        {
            failure = ExceptionDispatchInfo.Capture(RetryStrategy.ToThrow(Explain(error)));
        }

        await EndAsync().ConfigureAwait(false);
        await EndCallAsync(failure?.SourceException).ConfigureAwait(false);
        failure?.Throw();
        return false;
    }

    private async Task<bool> NextStatementAsync()
    {
        await CloseAsync().ConfigureAwait(false);
        while (transaction is not null && later?.MoveNext() == true)
        {
            prepared = later.Current;
            rows = database.Rows(prepared.Statement, transaction, Token);
            if (await rows.ReadAsync().ConfigureAwait(false))
                return true;
            await CloseAsync().ConfigureAwait(false);
        }

        return false;
    }

    private async Task EndAsync()
    {
        await CloseAsync().ConfigureAwait(false);
        await EndTransactionAsync().ConfigureAwait(false);
        rowIsWaiting = false;
    }

    /// <summary>A query writes nothing, so this rolls back. That also keeps a failure from the caller's transaction.</summary>
    private Task EndTransactionAsync() => Interlocked.Exchange(ref transaction, null)?.RollbackAsync() ?? Task.CompletedTask;

    private ValueTask EndCallAsync(Exception? error) => Interlocked.Exchange(ref endCall, null)?.Invoke(error) ?? default;

    private ValueTask CloseAsync() => Interlocked.Exchange(ref rows, null)?.DisposeAsync() ?? default;
}
