using System.Data.Common;
using System.Diagnostics;
using System.Globalization;
using XPathSql.Databases;
using XPathSql.Translator;

namespace XPathSql.Querying;

/// <summary>The rows of a statement as they come, with its transaction, its deadline and the means to stop it.</summary>
internal sealed class RunningQuery : IAsyncDisposable
{
    private readonly Database database;
    private readonly TimeSpan? timeout;
    private readonly CancellationToken callerToken;
    private readonly CancellationTokenSource? deadline;
    private readonly SqliteExecution? sqlite;
    private IEnumerator<PreparedQuery>? later;
    private PreparedQuery? prepared;
    private Transaction? transaction;
    private DbCommand? command;
    private DbDataReader? reader;
    private bool rowIsWaiting;

    public RunningQuery(Database database, TimeSpan? timeout, CancellationToken cancellationToken)
    {
        (this.database, this.timeout, callerToken, Token) = (database, timeout, cancellationToken, cancellationToken);
        if (timeout is { TotalMilliseconds: < int.MaxValue } limit)
        {
            deadline = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken);
            deadline.CancelAfter(limit);
            Token = deadline.Token;
        }

        sqlite = database is SqliteDatabase embedded ? new(embedded, Token) : null;
    }

    public CancellationToken Token { get; }

    public bool HasRows { get; private set; }

    public TimeSpan TranslationTime { get; set; }

    public PreparedQuery Prepared => prepared ?? throw new UnreachableException();

    public DbDataReader Row => reader ?? throw new InvalidOperationException("there is no current result");

    /// <summary>
    /// PostgreSQL always gets a transaction or a savepoint: rolling it back undoes the planner settings, and a failure or
    /// a cancellation, without harm to the caller's transaction.
    /// </summary>
    public async Task BeginAsync(bool snapshot)
    {
        await EndAsync().ConfigureAwait(false);
        Token.ThrowIfCancellationRequested();
        database.RequireOpen();
        if (snapshot || sqlite is null)
            transaction = await database.BeginAsync(write: false, Token).ConfigureAwait(false);
    }

    /// <summary>
    /// Starts the statements that make up a query, each as the one before ends, and says whether they give any row.
    /// </summary>
    public async Task<bool> ExecuteAsync(PreparedQuery whole, IEnumerable<PreparedQuery> statements)
    {
        (prepared, later) = (whole, statements.GetEnumerator());
        rowIsWaiting = await NextStatementAsync().ConfigureAwait(false);

        // A count is NULL, and not absent, when no document was read.
        while (
            rowIsWaiting
            && whole.Bound is { Request.Shape: Shape.Count, Type: Translator.Binding.XPathType.NodeSet }
            && Row.IsDBNull(0)
        )
            rowIsWaiting = await NextStatementAsync().ConfigureAwait(false);
        return HasRows = rowIsWaiting;
    }

    public ValueTask<bool> ReadAsync()
    {
        if (rowIsWaiting || reader is null)
        {
            rowIsWaiting = false;
            return new(reader is not null);
        }

        return sqlite is null ? ReadServerAsync() : ReadEmbedded(sqlite, reader);
    }

    /// <summary>The exception to show the caller for one that running the statement threw.</summary>
    public Exception Explain(Exception error)
    {
        if (
            error is DbException or OperationCanceledException
            && Token.IsCancellationRequested
            && !callerToken.IsCancellationRequested
        )
            return new StoreException(
                string.Create(CultureInfo.InvariantCulture, $"the query was stopped at its timeout of {timeout?.TotalSeconds} s"),
                error
            );
        if (error is not DbException failure)
            return error;
        if (
            prepared is not null
            && (sqlite is null ? PostgresExecution.IsTooComplex(failure) : SqliteExecution.IsTooComplex(failure))
        )
        {
            var text = prepared.Bound.Main.Text;
            ExpressionFault fault = new(
                "the expression is too large or too deeply nested for the database",
                new(0, text.Length),
                "split it, or nest it less"
            );
            return new ExpressionException(text, fault, error);
        }

        return database.Translate(failure, callerToken);
    }

    public async ValueTask DisposeAsync()
    {
        await EndAsync().ConfigureAwait(false);
        sqlite?.Dispose();
        deadline?.Dispose();
    }

    private ValueTask<bool> ReadEmbedded(SqliteExecution execution, DbDataReader rows)
    {
        try
        {
            if (execution.Read(rows))
                return new(true);
        }
        catch (Exception error) when (error is DbException or OperationCanceledException)
        {
            throw Explain(error);
        }

        return new(NextStatementAsync());
    }

    private async ValueTask<bool> ReadServerAsync()
    {
        try
        {
            Token.ThrowIfCancellationRequested();
            return await Row.ReadAsync(Token).ConfigureAwait(false) || await NextStatementAsync().ConfigureAwait(false);
        }
        catch (Exception error) when (error is DbException or OperationCanceledException)
        {
            throw Explain(error);
        }
    }

    private async Task<bool> NextStatementAsync()
    {
        await CloseAsync(abandoned: false).ConfigureAwait(false);
        while (later?.MoveNext() == true)
        {
            prepared = later.Current;
            command = await prepared.BorrowAsync(database, Token).ConfigureAwait(false);
            reader = sqlite?.Execute(command) ?? await command.ExecuteReaderAsync(Token).ConfigureAwait(false);
            if (sqlite?.Read(reader) ?? await reader.ReadAsync(Token).ConfigureAwait(false))
                return true;
            await CloseAsync(abandoned: false).ConfigureAwait(false);
        }

        return false;
    }

    private async Task EndAsync()
    {
        await CloseAsync(abandoned: true).ConfigureAwait(false);
        if (transaction is not null)
            await transaction.RollbackAsync().ConfigureAwait(false);
        (transaction, rowIsWaiting) = (null, false);
    }

    private async Task CloseAsync(bool abandoned)
    {
        if (reader is not null)
        {
            // Closing a PostgreSQL reader reads all that is left.
            if (abandoned && sqlite is null)
                command?.Cancel();
            try
            {
                await reader.DisposeAsync().ConfigureAwait(false);
            }
            catch (Exception error) when (abandoned && error is DbException or OperationCanceledException)
            {
                // The caller has stopped reading, so how the statement ends is of no interest.
            }
        }

        if (command is not null)
            prepared?.Return(command);
        (reader, command) = (null, null);
    }
}
