using System.Data.Common;
using System.Runtime.ExceptionServices;
using Microsoft.Data.Sqlite;
using XPathSql.Databases;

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
    private SqliteDataReader? reader;
    private SqliteSpool? spool;
    private ExceptionDispatchInfo? laterFailure;

    public Statement Statement => statement;

    /// <summary>Null unless the statement is running.</summary>
    public SqliteCommand? Command { get; private set; }

    public override DbDataReader Row => reader ?? throw CutOff();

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
    /// Runs the statement to its end, and keeps the current row and the rest to be read later. If that is cancelled, reading on
    /// fails where it stopped.
    /// </summary>
    public void SetAside(CancellationToken cancellationToken)
    {
        if (reader is null)
            return;
        var aside = new SqliteSpool(reader.FieldCount);
        using var either = CancellationTokenSource.CreateLinkedTokenSource(token, cancellationToken);
        session.Interrupter.Install();
        try
        {
            do
            {
                aside.Add(reader);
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
        spool = aside;
        reader = aside.Replay();
        if (!reader.Read())
            reader = null;
    }

    /// <summary>The connection has closed, and taken the statement with it.</summary>
    public void Abandon() => (reader, Command) = (null, null);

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
        reader = await database.WhenUnlockedAsync(Execute, token).ConfigureAwait(false);
        return reader.Read();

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
        reader?.Dispose();
        (reader, Command) = (null, null);
        session.Return(this, command, database.Store, database.Options.MaxPreparedStatements);
        if (canBeStopped)
            session.Interrupter.Uninstall();
    }
}
