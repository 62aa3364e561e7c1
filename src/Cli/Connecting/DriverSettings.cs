using Npgsql;

namespace XPathSql.Cli.Connecting;

/// <summary>Npgsql's settings for one server, without TLS and the password.</summary>
internal static class DriverSettings
{
    /// <summary>The longest connection timeout that Npgsql accepts.</summary>
    private const int MaxTimeoutSeconds = 1024;

    /// <summary>Npgsql accepts a keepalive interval only with an idle time. This is the usual system default.</summary>
    private const int DefaultIdleSeconds = 7200;

    public static NpgsqlDataSourceBuilder For(ConnectionParameters parameters, Endpoint endpoint)
    {
        if (endpoint.IsSocket && parameters["requirepeer"] is not null)
            throw CommandException.Usage("requirepeer (PGREQUIREPEER) is not supported: the tool cannot tell who owns a socket");

        var builder = new NpgsqlDataSourceBuilder(parameters.Driver.ConnectionString);
        var settings = builder.ConnectionStringBuilder;
        (settings.Host, settings.Port) = (endpoint.Address, endpoint.Port);
        (settings.Database, settings.Username) = (parameters["dbname"], parameters["user"]);
        (settings.Pooling, settings.Multiplexing, settings.SslMode) = (false, false, SslMode.Disable);
        settings.ApplicationName = parameters["application_name"] ?? parameters["fallback_application_name"] ?? "xpathsql";
        settings.Options = parameters["options"];

        // The server applies this after the options above, so they cannot change the encoding.
        settings.ClientEncoding = settings.Encoding = "UTF8";
        if (!settings.ShouldSerialize("Command Timeout"))
            settings.CommandTimeout = 0;
        if (parameters.Number("connect_timeout") is { } seconds)
            settings.Timeout = Math.Clamp(seconds, 0, MaxTimeoutSeconds);
        if (parameters.Number("keepalives") != 0)
            KeepAlive(parameters, settings, endpoint);

        settings.RequireAuth = LoginMethods.Allowed(parameters);
        settings.ChannelBinding = Enum.Parse<ChannelBinding>(parameters["channel_binding"] ?? "prefer", ignoreCase: true);

        // GSS encryption is off by default: without Kerberos installed, trying it makes the runtime write to stderr.
        settings.GssEncryptionMode = Enum.Parse<GssEncryptionMode>(parameters["gssencmode"] ?? "disable", ignoreCase: true);
        var service = parameters["krbsrvname"] ?? "postgres";
        return builder.UseNegotiateOptionsCallback(options => options.TargetName = $"{service}/{endpoint.Name}");
    }

    private static void KeepAlive(ConnectionParameters parameters, NpgsqlConnectionStringBuilder settings, Endpoint endpoint)
    {
        if (endpoint.IsSocket)
            return;
        if (!settings.ShouldSerialize("TCP Keepalive"))
            settings.TcpKeepAlive = true;
        if (parameters.Number("keepalives_interval") is > 0 and var interval)
            (settings.TcpKeepAliveInterval, settings.TcpKeepAliveTime) = (interval, DefaultIdleSeconds);
        if (parameters.Number("keepalives_idle") is > 0 and var idle)
            settings.TcpKeepAliveTime = idle;
    }
}
