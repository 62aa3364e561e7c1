using System.Data;
using System.Runtime.CompilerServices;
using Npgsql;
using XPathSql.Databases;

namespace XPathSql.Providers.Postgres;

/// <summary>
/// The statements that are prepared in one server session. They survive a connection's return to Npgsql's pool. So they are
/// tracked by physical connection, and not by store or connection object.
/// </summary>
internal sealed class PostgresPreparedStatements
{
    private static readonly ConditionalWeakTable<object, PostgresPreparedStatements> Sessions = [];

    /// <summary>For each statement seen lately, the command through which to unprepare it, once it has been prepared.</summary>
    private readonly StatementCache<StrongBox<NpgsqlCommand?>> seen = new();
    private bool? isOwnSession;

    /// <summary>
    /// Keyed by the dictionary of server parameters, the only public object that lives exactly as long as the physical
    /// connection.
    /// </summary>
    public static PostgresPreparedStatements Of(NpgsqlConnection connection) =>
        Sessions.GetOrCreateValue(connection.PostgresParameters);

    /// <summary>Whether to run the statement prepared. That pays only from its second use.</summary>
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

        // Detect a pooler, which invents the process id that it reports. Its next transaction may use another session.
        isOwnSession ??=
            await database.With(cancellationToken).IntegerAsync("SELECT pg_backend_pid()").ConfigureAwait(false)
            == connection.ProcessID;
        if (isOwnSession == true)
            entry.Value ??= await PrepareAsync(database, statement, connection, cancellationToken).ConfigureAwait(false);
        return isOwnSession == true;
    }

    /// <summary>Stops preparing, because the session has lost a statement, as after <c>DISCARD ALL</c>.</summary>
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

        // Preparing obeys only the connection's timeout. So take the locks beforehand, starting with the store table.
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
