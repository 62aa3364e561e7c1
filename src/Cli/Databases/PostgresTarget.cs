using System.Net.Sockets;
using Npgsql;
using XPathSql.Cli.Output;

namespace XPathSql.Cli.Databases;

/// <summary>No error here repeats what it could not parse, since any part of that may be a password.</summary>
internal sealed class PostgresTarget : Target
{
    /// <summary>The advisory lock that loads share, so that one which stored nothing can tell whether it is alone.</summary>
    private const string LoadLock = "x'5853514C'::int, hashtext(coalesce(current_schema(), '') || '.' || $1)";

    private readonly string connectionString;

    private PostgresTarget(NpgsqlConnectionStringBuilder settings)
    {
        if (settings.Host?.Contains('=') == true)
            throw CommandException.Usage("in a connection string, put a semicolon between the settings");
        if (string.IsNullOrEmpty(settings.Host))
            settings.Host = Variable("PGHOST") ?? (Directory.Exists("/var/run/postgresql") ? "/var/run/postgresql" : "localhost");
        if (!settings.ShouldSerialize("Port") && ushort.TryParse(Variable("PGPORT"), out var port) && port > 0)
            settings.Port = port;
        if (!settings.ShouldSerialize("Command Timeout"))
            settings.CommandTimeout = 0;

        // Trying it makes the runtime complain on stderr wherever Kerberos is not installed.
        if (!settings.ShouldSerialize("GSS Encryption Mode") && Variable("PGGSSENCMODE") is null)
            settings.GssEncryptionMode = GssEncryptionMode.Disable;
        settings.Database ??= Variable("PGDATABASE");
        settings.ApplicationName ??= Variable("PGAPPNAME") ?? "xpathsql";
        settings.Pooling = false;
        connectionString = settings.ConnectionString;
    }

    public override SqlDialect Dialect => SqlDialect.Postgres;

    public static Target FromUri(string uri) => new PostgresTarget(PostgresUri.Parse(uri));

    public static Target FromConnectionString(string text)
    {
        try
        {
            return new PostgresTarget(new(text));
        }
        catch (Exception error) when (error is ArgumentException or FormatException or OverflowException or KeyNotFoundException)
        {
            throw CommandException.Usage(
                "the connection string has an unknown setting or a bad value; it should look like "
                    + "Host=localhost;Database=shop;Username=me, with quotes around a value that holds a semicolon"
            );
        }
    }

    public override async Task<Session> OpenAsync(XmlStoreOptions options, CancellationToken cancellationToken)
    {
        var connection = await ConnectAsync(cancellationToken);
        return await Session.StartAsync(connection, () => XmlStore.OpenAsync(connection, options, null, cancellationToken));
    }

    public override async Task<Session> OpenForLoadAsync(XmlStoreOptions options, CancellationToken cancellationToken)
    {
        var connection = await ConnectAsync(cancellationToken);
        var isNew = false;
        return await Session.StartAsync(
            connection,
            async () =>
            {
                await AskAsync(connection, $"SELECT pg_advisory_lock_shared({LoadLock})", options.Name, cancellationToken);
                isNew = await Session.FindStoreAsync(connection, options.Name, cancellationToken) is null;
                return await XmlStore.OpenOrCreateAsync(connection, options, null, cancellationToken);
            },
            session => isNew && !session.HasLoaded ? DiscardAsync(options.Name) : Task.CompletedTask
        );
    }

    public override async Task<Session> OpenTemporaryAsync(XmlStoreOptions options, CancellationToken cancellationToken)
    {
        options = options with { Name = $"temporary_{Random.Shared.NextInt64():x16}" };
        var connection = await ConnectAsync(cancellationToken);
        return await Session.StartAsync(
            connection,
            async () =>
            {
                await using var hurry = new NpgsqlCommand("SET synchronous_commit = off", connection);
                await hurry.ExecuteNonQueryAsync(cancellationToken);

                // Were this cancelled, it might commit after the tidying has looked for it.
                return await XmlStore.OpenOrCreateAsync(connection, options, null, CancellationToken.None);
            },
            _ => DropAsync(options.Name)
        );
    }

    private static string? Variable(string name) =>
        Environment.GetEnvironmentVariable(name) is { Length: > 0 } value ? value : null;

    private static async Task<object?> AskAsync(
        NpgsqlConnection connection,
        string sql,
        string value,
        CancellationToken cancellationToken
    )
    {
        await using var command = new NpgsqlCommand(sql, connection) { Parameters = { new() { Value = value } } };
        return await command.ExecuteScalarAsync(cancellationToken);
    }

    private async Task<NpgsqlConnection> ConnectAsync(CancellationToken cancellationToken)
    {
        var connection = new NpgsqlConnection(connectionString);
        try
        {
            await connection.OpenAsync(cancellationToken);
            return connection;
        }
        catch (Exception error) when (error is NpgsqlException or SocketException or TimeoutException or NotSupportedException)
        {
            await connection.DisposeAsync();
            var cause = error.InnerException is { } inner ? $" ({inner.Message})" : "";
            throw CommandException.Failed(
                $"cannot connect to PostgreSQL: {(error as PostgresException)?.MessageText ?? error.Message}{cause}"
            );
        }
    }

    private async Task DropAsync(string name)
    {
        try
        {
            await using var connection = await ConnectAsync(default);
            if (await Session.FindStoreAsync(connection, name, default) is { } store)
                await store.DropAsync();
        }
        catch (Exception error) when (Failure.IsExpected(error))
        {
            Messages.Warning($"the temporary store is left ({error.Message}); remove it with 'xpathsql drop --store {name}'");
        }
    }

    private async Task DiscardAsync(string name)
    {
        try
        {
            // The server may take a moment to release the lock of the load's own connection.
            await using var connection = await ConnectAsync(default);
            await AskAsync(connection, "SELECT set_config('lock_timeout', $1, false)", "500ms", default);
            await AskAsync(connection, $"SELECT pg_advisory_lock({LoadLock})", name, default);
            await Session.DropIfEmptyAsync(connection, name);
        }
        catch (Exception error) when (Failure.IsExpected(error))
        {
            // Another load has the store open, or what stopped this one, which is the error to report, is still there.
        }
    }
}
