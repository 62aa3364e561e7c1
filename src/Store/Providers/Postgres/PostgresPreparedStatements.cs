using System.Data;
using System.Runtime.CompilerServices;
using Npgsql;
using XPathSql.Databases;

namespace XPathSql.Providers.Postgres;

/// <summary>
/// The statements that one server session keeps compiled. Npgsql leaves them there when a connection goes back to its pool, so
/// they are counted by the physical connection, whichever stores and connection objects come and go.
/// </summary>
internal sealed class PostgresPreparedStatements
{
    private static readonly ConditionalWeakTable<object, PostgresPreparedStatements> Sessions = [];

    /// <summary>For each statement seen lately, the command through which to unprepare it, once it has been prepared.</summary>
    private readonly StatementCache<StrongBox<NpgsqlCommand?>> seen = new();
    private bool? isOwnSession;

    /// <summary>
    /// The dictionary of the server's parameters is the one public object that lives as the physical connection does.
    /// </summary>
    public static PostgresPreparedStatements Of(NpgsqlConnection connection) =>
        Sessions.GetOrCreateValue(connection.PostgresParameters);

    /// <summary>Whether to run the statement prepared, which pays only once it has been wanted twice.</summary>
    public async ValueTask<bool> AdmitAsync(
        PostgresDatabase database,
        NpgsqlConnection connection,
        Statement statement,
        CancellationToken cancellationToken
    )
    {
        var capacity = database.Options.MaxPreparedStatements;
        if (
            capacity == 0
            || isOwnSession == false
            || statement is { Distributed: true } or { Generation: null }
            || !database.Settings.AllowsPreparing
        )
            return false;
        if (seen.Find(statement) is not { } entry)
        {
            foreach (var dropped in seen.Add(database.Expand("{store}"), statement, new(), capacity))
                await UnprepareAsync(dropped.Value, connection).ConfigureAwait(false);
            return false;
        }

        // A pooler makes up the process id that it gives its client, and the next transaction may be in another session.
        isOwnSession ??=
            await database.With(cancellationToken).IntegerAsync("SELECT pg_backend_pid()").ConfigureAwait(false)
            == connection.ProcessID;
        if (isOwnSession == true)
            entry.Value ??= await PrepareAsync(database, statement, connection, cancellationToken).ConfigureAwait(false);
        return isOwnSession == true;
    }

    /// <summary>
    /// The session has lost a statement, as <c>DISCARD ALL</c> makes it do, so what Npgsql believes is of no use.
    /// </summary>
    public void GiveUp() => isOwnSession = false;

    private static async Task<NpgsqlCommand> PrepareAsync(
        PostgresDatabase database,
        Statement statement,
        NpgsqlConnection connection,
        CancellationToken cancellationToken
    )
    {
        var command = new NpgsqlCommand(statement.Text, connection) { CommandTimeout = database.StatementSeconds };
        foreach (var (name, value) in statement.Parameters)
            command.Parameters.AddWithValue(name, value);

        // Preparing heeds only the connection's timeout, so the locks are waited for beforehand, the store's own table first.
        await database.With(cancellationToken).ExecuteAsync(PostgresRows.Lock).ConfigureAwait(false);
        var described = await command.ExecuteReaderAsync(CommandBehavior.SchemaOnly, cancellationToken).ConfigureAwait(false);
        await described.DisposeAsync().ConfigureAwait(false);
        await command.PrepareAsync(cancellationToken).ConfigureAwait(false);
        command.Connection = null;
        return command;
    }

    private static async Task UnprepareAsync(NpgsqlCommand? command, NpgsqlConnection connection)
    {
        if (command is null)
            return;
        using (command)
        {
            command.Connection = connection;
            await command.UnprepareAsync().ConfigureAwait(false);
        }
    }
}
