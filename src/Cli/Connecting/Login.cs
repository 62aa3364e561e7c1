using System.Security.Authentication;
using System.Security.Cryptography;
using Npgsql;
using XPathSql.Cli.Output;

namespace XPathSql.Cli.Connecting;

/// <summary>Connects to one server. Later connections reuse the TLS mode and the form of the password that worked.</summary>
internal sealed class Login(ConnectionParameters parameters, TlsPolicy tls, Endpoint endpoint)
{
    private NpgsqlDataSource? source;
    private string? typed;
    private string? normalised;
    private bool sendsAsTyped;

    public Endpoint Endpoint => endpoint;

    public async Task<NpgsqlConnection> OpenAsync(CancellationToken cancellationToken)
    {
        if (source is not null)
            return await source.OpenConnectionAsync(cancellationToken);
        var encrypts = tls.AppliesTo(endpoint);
        try
        {
            return await OpenAsync(encrypts, cancellationToken);
        }
        catch (Exception error) when (encrypts && !tls.IsRequired && IsTlsFailure(error))
        {
            // With sslmode=prefer, libpq falls back to plain text. Npgsql does so only for a failure after the handshake.
            var connection = await OpenPlainAsync(error, cancellationToken);
            Messages.Warning($"the connection to PostgreSQL is not encrypted: {Explain(error)}");
            return connection;
        }
    }

    public string Explain(Exception error) =>
        error switch
        {
            PostgresException server when RefusesLogin(server) && typed is not null && normalised is null =>
                $"{server.MessageText} (the password may need Unicode normalisation, for which ICU must be installed)",
            PostgresException server => server.MessageText,
            _ when IsKeyFailure(error) =>
                $"cannot use the client certificate and key (sslcert, sslkey): {Failure.Describe(error)}",
            { InnerException: (CommandException or AuthenticationException { InnerException: null }) and var own } => own.Message,
            { InnerException: not null } => $"{error.Message} ({error.GetBaseException().Message})",
            _ => error.Message,
        };

    /// <summary>PgBouncer gives a wrong password the code of a protocol violation.</summary>
    private static bool RefusesLogin(PostgresException error) =>
        error.SqlState is ['2', '8', ..] or PostgresErrorCodes.ProtocolViolation;

    /// <summary>What .NET throws on reading a client's certificate, which Npgsql passes on unwrapped.</summary>
    private static bool IsKeyFailure(Exception error) =>
        error is CryptographicException or FileNotFoundException or DirectoryNotFoundException or UnauthorizedAccessException
        || error is ArgumentException { ParamName: "keyPem" or "privateKey" };

    private static bool IsTlsFailure(Exception error) =>
        error is CommandException { Status: ExitCode.Failed } or { InnerException: AuthenticationException }
        || IsKeyFailure(error);

    private async Task<NpgsqlConnection> OpenPlainAsync(Exception tlsFailure, CancellationToken cancellationToken)
    {
        try
        {
            return await OpenAsync(encrypts: false, cancellationToken);
        }
        catch (NpgsqlException error)
        {
            throw CommandException.Failed($"{Explain(tlsFailure)}; and without TLS: {Explain(error)}");
        }
    }

    private async Task<NpgsqlConnection> OpenAsync(bool encrypts, CancellationToken cancellationToken)
    {
        var builder = DriverSettings.For(parameters, endpoint);
        if (encrypts)
            tls.Apply(builder, endpoint);
        var candidate = builder.UsePasswordProvider(_ => Password(), (_, _) => new(Password())).Build();
        NpgsqlConnection connection;
        sendsAsTyped = false;
        try
        {
            connection = await candidate.OpenConnectionAsync(cancellationToken);
        }
        catch (PostgresException error) when (RefusesLogin(error) && normalised is not null && normalised != typed)
        {
            // Only SCRAM uses the normalised password, and Npgsql does not say which method the server asked for.
            sendsAsTyped = true;
            connection = await candidate.OpenConnectionAsync(cancellationToken);
        }

        source = candidate;
        return connection;
    }

    /// <summary>Called only when the server asks for a password. Npgsql reports an empty one as missing.</summary>
    private string Password()
    {
        OpenSsl.Require("a password");
        if (typed is null)
        {
            typed = parameters["password"] ?? PasswordFile.Find(parameters, endpoint) ?? "";
            normalised = SaslPrep.Normalise(typed);
        }

        return sendsAsTyped ? typed : normalised ?? typed;
    }
}
