using Npgsql;

namespace XPathSql.Cli.Connecting;

/// <summary>
/// Picks one of a target's servers as libpq does. Later connections go to the same server, so that a load's jobs and its clean-up
/// reach the server that it wrote to.
/// </summary>
internal sealed class Connector
{
    private readonly Login[] logins;
    private readonly string wanted;
    private Login? chosen;

    public Connector(ConnectionParameters parameters)
    {
        parameters.Complete();
        PostgresEnvironment.HideFromDriver();
        var tls = new TlsPolicy(parameters);
        logins = Array.ConvertAll(Endpoint.ListOf(parameters), endpoint => new Login(parameters, tls, endpoint));
        wanted = parameters["target_session_attrs"] ?? "any";
    }

    public async Task<NpgsqlConnection> OpenAsync(CancellationToken cancellationToken)
    {
        string[] passes =
            chosen is not null ? ["any"]
            : wanted.StartsWith("prefer-", StringComparison.Ordinal) ? [wanted["prefer-".Length..], "any"]
            : [wanted];
        OrderedDictionary<Endpoint, string> reasons = [];
        Exception? cause = null;
        var candidates = chosen is null ? logins : [chosen];
        foreach (var (kind, login) in passes.SelectMany(kind => candidates.Select(login => (kind, login))))
        {
            NpgsqlConnection? connection = null;
            try
            {
                connection = await login.OpenAsync(cancellationToken);
                if (await IsOfKindAsync(connection, kind, cancellationToken))
                {
                    chosen = login;
                    return connection;
                }

                reasons[login.Endpoint] = $"the server is not {kind}, which target_session_attrs asks for";
            }
            catch (Exception error) when (error is not CommandException { Status: ExitCode.BadUsage })
            {
                cancellationToken.ThrowIfCancellationRequested();
                (reasons[login.Endpoint], cause) = (login.Explain(error), error);

                // A server that refuses the login ends the search, so that a wrong password is not offered to them all.
                if (error is PostgresException { SqlState: ['2', '8', ..] })
                    break;
            }
            finally
            {
                if (chosen != login)
                    connection?.Dispose();
            }
        }

        var places = reasons.Select(reason => reasons.Count > 1 ? $"{reason.Key}: {reason.Value}" : reason.Value);
        throw new CommandException(ExitCode.Failed, $"cannot connect to PostgreSQL: {string.Join("; ", places)}", cause);
    }

    private static async Task<bool> IsOfKindAsync(NpgsqlConnection connection, string kind, CancellationToken cancellationToken)
    {
        if (kind == "any")
            return true;
        var test = kind is "primary" or "standby" ? "pg_is_in_recovery()" : "current_setting('transaction_read_only')::boolean";
        await using var command = new NpgsqlCommand($"SELECT pg_catalog.{test}", connection);
        var isReadOnly = await command.ExecuteScalarAsync(cancellationToken) is true;
        return isReadOnly == (kind is "standby" or "read-only");
    }
}
