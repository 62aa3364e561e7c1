using System.Data.Common;
using System.Runtime.ExceptionServices;
using Microsoft.Data.Sqlite;
using XPathSql.Databases;
using XPathSql.Schemas;

namespace XPathSql.Providers.Sqlite;

/// <param name="database">The store's database.</param>
/// <param name="statement">What to run.</param>
/// <param name="limit">How long the database may work on any one row.</param>
/// <param name="token">Stops the statement.</param>
internal sealed class SqliteRows(SqliteDatabase database, Statement statement, TimeSpan? limit, CancellationToken token)
    : StatementRows
{
    private readonly SqliteSession session = database.Session;
    private readonly bool canBeStopped = token.CanBeCanceled || limit is not null;
    private SqliteRowReader? row;
    private SqliteSpool? spool;
    private ExceptionDispatchInfo? laterFailure;

    public Statement Statement => statement;

    /// <summary>Null unless the statement is running.</summary>
    public SqliteCommand? Command { get; private set; }

    public override RowReader Row => row ?? throw CutOff();

    public override bool NeedsTransaction => false;

    private bool HasStarted { get; set; }

    public override ValueTask<bool> ReadAsync()
    {
        token.ThrowIfCancellationRequested();
        if (!HasStarted)
            return StartAsync();
        if (spool is null)
            return new(Step(token));
        if (Row.Read())
            return new(true);
        laterFailure?.Throw();
        return new(false);
    }

    /// <summary>
    /// Runs the statement to its end, and spools the current and remaining rows for later reading. If this is cancelled, a later
    /// read fails at the row where it stopped.
    /// </summary>
    public void SpoolRest(CancellationToken cancellationToken)
    {
        if (row?.Reader is not SqliteDataReader reader)
            return;
        var rest = new SqliteSpool(reader.FieldCount);
        using var either = CancellationTokenSource.CreateLinkedTokenSource(token, cancellationToken);
        session.Interrupter.Install();
        try
        {
            do
            {
                rest.Add(reader);
                either.Token.ThrowIfCancellationRequested();
            } while (Step(either.Token));
        }
        catch (Exception error) when (error is DbException or OperationCanceledException)
        {
            laterFailure = ExceptionDispatchInfo.Capture(
                cancellationToken.IsCancellationRequested && !token.IsCancellationRequested
                    ? new StoreException(
                        "the rest of these results was lost when a write on the same connection was cancelled",
                        error
                    )
                    : error
            );
        }
        finally
        {
            session.Interrupter.Uninstall();
        }

        Stop();
        spool = rest;
        row = new(rest.Replay());
        if (!row.Read())
            row = null;
    }

    /// <summary>Notes that the connection has closed, which has destroyed the statement.</summary>
    public void Abandon() => (row, Command) = (null, null);

    public override ValueTask DisposeAsync()
    {
        Stop();
        spool?.Dispose();
        return default;
    }

    private async ValueTask<bool> StartAsync()
    {
        HasStarted = true;
        var command = Command = session.Borrow(this, statement);
        if (canBeStopped)
            session.Interrupter.Install();
        row = new(await database.WhenUnlockedAsync(Execute, token).ConfigureAwait(false));
        return row.Read();

        SqliteDataReader Execute()
        {
            session.Interrupter.Arm(limit, token);
            try
            {
                return command.ExecuteReader();
            }
            finally
            {
                session.Interrupter.Disarm();
            }
        }
    }

    private bool Step(CancellationToken cancellationToken)
    {
        session.Interrupter.Arm(limit, cancellationToken);
        try
        {
            return Row.Read();
        }
        finally
        {
            session.Interrupter.Disarm();
        }
    }

    private void Stop()
    {
        if (Command is not { } command)
            return;
        row?.Reader.Dispose();
        (row, Command) = (null, null);
        session.Return(this, command, database.Store, database.Options.MaxPreparedStatements);
        if (canBeStopped)
            session.Interrupter.Uninstall();
    }
}
