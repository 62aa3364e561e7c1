using System.Data.Common;
using Npgsql;
using XPathSql.Databases;
using XPathSql.Schemas;

namespace XPathSql.Providers.Postgres;

/// <summary>
/// Sends one batch: the planner settings, the statement, and a command that undoes the settings. So the server resets them as
/// soon as the statement ends, however slowly the rows are read.
/// </summary>
internal sealed class PostgresRows(
    PostgresDatabase database,
    NpgsqlConnection connection,
    Statement statement,
    Transaction transaction,
    CancellationToken token
) : StatementRows
{
    /// <summary>A query locks the store table first. Dropping the store does the same, so the two cannot deadlock.</summary>
    public const string Lock = "LOCK {store} IN ACCESS SHARE MODE";

    /// <summary>
    /// Every probe is small and should use an index. The planner misjudges correlated ranges, and would otherwise compile the
    /// probes, cache them or build bitmaps for them.
    /// </summary>
    private static readonly (string Name, string Value)[] Planning =
    [
        ("jit", "off"),
        ("enable_seqscan", "off"),
        ("enable_bitmapscan", "off"),
        ("enable_memoize", "off"),
        ("max_parallel_workers_per_gather", "0"),
    ];

    /// <summary>Cancelling takes a new connection, so a statement that is nearly done is left to end by itself.</summary>
    private static readonly TimeSpan CancelDelay = TimeSpan.FromMilliseconds(10);

    private readonly NpgsqlBatch batch = new(connection) { Timeout = database.StatementSeconds };
    private NpgsqlDataReader? reader;
    private bool hasStarted;
    private bool hasEnded;

    public override RowReader Row => reader is null ? throw CutOff() : field ??= new(reader);

    public override bool NeedsTransaction => true;

    /// <summary>Citus must first be told to pass settings on to its workers. It also cannot use a generic plan.</summary>
    public static (string Name, string Value)[] Settings(bool distributed) =>
        distributed
            ? [("citus.propagate_set_commands", "local"), .. Planning, ("plan_cache_mode", "force_custom_plan")]
            : [.. Planning, ("plan_cache_mode", "force_generic_plan")];

    public static string Set((string Name, string Value) setting) => $"SET LOCAL {setting.Name} = '{setting.Value}'";

    public override async ValueTask<bool> ReadAsync()
    {
        token.ThrowIfCancellationRequested();
        if (!hasStarted)
            await StartAsync().ConfigureAwait(false);
        hasEnded = !await Row.Reader.ReadAsync(token).ConfigureAwait(false);
        return !hasEnded;
    }

    public override async ValueTask DisposeAsync()
    {
        if (reader is { } closing)
        {
            reader = null;
            closing.ReaderClosed -= Abandon;
            try
            {
                // Closing a reader reads all that is left. Disposing of the timer waits for a cancellation that is on its way.
                var timer = hasEnded ? null : new Timer(_ => batch.Cancel(), null, CancelDelay, Timeout.InfiniteTimeSpan);
                try
                {
                    await closing.DisposeAsync().ConfigureAwait(false);
                }
                finally
                {
                    if (timer is not null)
                        await timer.DisposeAsync().ConfigureAwait(false);
                }
            }
            catch (Exception error) when (error is DbException or OperationCanceledException)
            {
                // The caller has all the rows that it wanted, so it does not matter how the batch ends.
            }
        }

        await batch.DisposeAsync().ConfigureAwait(false);
    }

    private async Task StartAsync()
    {
        hasStarted = true;

        if (!statement.Distributed)
            Add(database.Expand(Lock));
        Array.ForEach(Settings(statement.Distributed), setting => Add(Set(setting)));
        var main = Add(statement.Text);
        foreach (var (name, value) in statement.Parameters)
            main.Parameters.AddWithValue(name, value);

        // On Citus a query may be one statement for each document, all in one transaction.
        if (!statement.Distributed)
            Add(transaction.IsOwn ? "COMMIT" : Transaction.Undo);

        var prepared = PostgresPreparedStatements.Of(connection);
        try
        {
            if (await prepared.AdmitAsync(database, connection, statement, token).ConfigureAwait(false))
                await batch.PrepareAsync(token).ConfigureAwait(false);
            reader = await batch.ExecuteReaderAsync(token).ConfigureAwait(false);
            reader.ReaderClosed += Abandon;
        }
        catch (DbException error) when (database.Is(error, Failure.LostStatement))
        {
            prepared.GiveUp();
            throw;
        }
    }

    private NpgsqlBatchCommand Add(string sql)
    {
        var command = new NpgsqlBatchCommand(sql);
        batch.BatchCommands.Add(command);
        return command;
    }

    /// <summary>
    /// The caller has closed the reader. Npgsql reuses the reader and transaction objects for the caller's next commands, so
    /// neither may be touched again.
    /// </summary>
    private void Abandon(object? sender, EventArgs arguments)
    {
        reader = null;
        transaction.Abandon();
    }
}
