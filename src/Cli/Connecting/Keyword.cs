using System.Globalization;

namespace XPathSql.Cli.Connecting;

/// <summary>
/// One of libpq's connection parameters, with its environment variable, Npgsql's name for it, and its valid values. A parameter
/// that Npgsql cannot honour is refused, unless ignoring it affects neither security nor results.
/// </summary>
internal sealed record Keyword(string Name, string? Variable = null, string? DriverName = null)
{
    private static readonly string[] TlsVersions = ["TLSv1", "TLSv1.1", "TLSv1.2", "TLSv1.3"];
    private static readonly string[] ProtocolVersions = ["3.0", "3.2", "latest"];

    /// <summary>Every parameter up to PostgreSQL 18.</summary>
    public static IReadOnlyList<Keyword> All { get; } =
    [
        // Where to connect.
        new("service", "PGSERVICE"),
        new("host", "PGHOST", "Host"),
        new("hostaddr", "PGHOSTADDR"),
        new("port", "PGPORT", "Port"),
        new("dbname", "PGDATABASE", "Database"),
        new("target_session_attrs", "PGTARGETSESSIONATTRS", "Target Session Attributes")
        {
            Choices = ["any", "read-write", "read-only", "primary", "standby", "prefer-primary", "prefer-standby"],
        },
        new("load_balance_hosts", "PGLOADBALANCEHOSTS", "Load Balance Hosts")
        {
            Choices = ["disable", "random", "false", "true"],
        },
        // The session.
        new("options", "PGOPTIONS", "Options"),
        new("application_name", "PGAPPNAME", "Application Name"),
        new("fallback_application_name"),
        new("connect_timeout", "PGCONNECT_TIMEOUT", "Timeout") { IsNumber = true },
        new("keepalives") { IsNumber = true },
        new("keepalives_idle") { IsNumber = true },
        new("keepalives_interval") { IsNumber = true },
        // Logging in.
        new("user", "PGUSER", "Username"),
        new("password", "PGPASSWORD", "Password") { IsSecret = true },
        new("passfile", "PGPASSFILE", "Passfile"),
        new("require_auth", "PGREQUIREAUTH", "Require Auth"),
        new("channel_binding", "PGCHANNELBINDING", "Channel Binding") { Choices = ["disable", "prefer", "require"] },
        new("gssencmode", "PGGSSENCMODE", "GSS Encryption Mode") { Choices = ["disable", "prefer", "require"] },
        new("krbsrvname", "PGKRBSRVNAME", "Kerberos Service Name"),
        // TLS.
        new("sslmode", "PGSSLMODE", "SSL Mode")
        {
            Choices = ["disable", "allow", "prefer", "require", "verify-ca", "verify-full"],
        },
        new("sslnegotiation", "PGSSLNEGOTIATION", "SSL Negotiation") { Choices = ["postgres", "direct"] },
        new("sslrootcert", "PGSSLROOTCERT", "Root Certificate"),
        new("sslcert", "PGSSLCERT", "SSL Certificate"),
        new("sslkey", "PGSSLKEY", "SSL Key"),
        new("sslpassword", null, "SSL Password") { IsSecret = true },
        new("sslsni", "PGSSLSNI") { IsNumber = true },
        new("ssl_min_protocol_version", "PGSSLMINPROTOCOLVERSION") { Choices = TlsVersions },
        // Refused where libpq would apply them: revocation lists with TLS, and requirepeer on a socket.
        new("sslcrl", "PGSSLCRL"),
        new("sslcrldir", "PGSSLCRLDIR"),
        new("requirepeer", "PGREQUIREPEER"),
        // Refused for some values.
        new("ssl_max_protocol_version", "PGSSLMAXPROTOCOLVERSION") { Choices = TlsVersions, Supported = ["TLSv1.2", "TLSv1.3"] },
        new("sslcertmode", "PGSSLCERTMODE") { Choices = ["disable", "allow", "require"], Supported = ["disable", "allow"] },
        new("min_protocol_version", "PGMINPROTOCOLVERSION") { Choices = ProtocolVersions, Supported = ["3.0"] },
        new("gssdelegation", "PGGSSDELEGATION") { Supported = ["0"] },
        new("replication") { Supported = ["0", "false", "off", "no"] },
        // Always refused.
        new("sslkeylogfile") { Supported = [] },
        new("scram_client_key") { Supported = [], IsSecret = true },
        new("scram_server_key") { Supported = [], IsSecret = true },
        new("oauth_issuer") { Supported = [] },
        new("oauth_client_id") { Supported = [] },
        new("oauth_client_secret") { Supported = [], IsSecret = true },
        new("oauth_scope") { Supported = [] },
        // Accepted, and without effect.
        new("client_encoding", "PGCLIENTENCODING", "Client Encoding"),
        new("max_protocol_version", "PGMAXPROTOCOLVERSION") { Choices = ProtocolVersions },
        new("keepalives_count") { IsNumber = true },
        new("tcp_user_timeout") { IsNumber = true },
        new("sslcompression", "PGSSLCOMPRESSION"),
        new("gsslib", "PGGSSLIB"),
    ];

    public string[]? Choices { get; private init; }

    public bool IsSecret { get; private init; }

    private bool IsNumber { get; init; }

    /// <summary>The values that the tool supports, or null for all.</summary>
    private string[]? Supported { get; init; }

    /// <summary>The name for messages. It includes the variable, since the user may not know that it is set.</summary>
    public string Label => Variable is null ? Name : $"{Name} ({Variable})";

    public static Keyword? Find(string name) => All.FirstOrDefault(keyword => keyword.Name == name);

    /// <summary>Accepts both spellings of a value: libpq's verify-full and Npgsql's VerifyFull.</summary>
    public static bool AreAlike(string one, string other) =>
        one.Replace("-", "").Equals(other.Replace("-", ""), StringComparison.OrdinalIgnoreCase);

    /// <summary>Returns the value as libpq spells it. Errors never quote the value, since it may be part of a password.</summary>
    public string Check(string value)
    {
        if (value.Contains('\0'))
            throw CommandException.Usage($"{Label} cannot hold a NUL character");
        if (IsNumber && !int.TryParse(value, CultureInfo.InvariantCulture, out _))
            throw CommandException.Usage($"{Label} takes a whole number");
        if (Choices is not null)
        {
            value =
                Array.Find(Choices, choice => AreAlike(choice, value.Trim()))
                ?? throw CommandException.Usage($"{Label} takes one of {string.Join(", ", Choices)}");
        }

        return Supported is null || Supported.Contains(value, StringComparer.OrdinalIgnoreCase)
            ? value
            : throw CommandException.Usage(
                Supported is [] ? $"{Label} is not supported" : $"{Label} is supported only as {string.Join(" or ", Supported)}"
            );
    }
}
