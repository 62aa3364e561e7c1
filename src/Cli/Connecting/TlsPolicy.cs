using System.Security.Authentication;
using Npgsql;

namespace XPathSql.Cli.Connecting;

/// <summary>
/// libpq's rules for TLS. Npgsql is told only whether to encrypt: its own verification knows nothing of hostaddr, and does not
/// happen at all under sslmode=require.
/// </summary>
internal sealed class TlsPolicy
{
    private readonly ConnectionParameters parameters;
    private readonly string mode;

    public TlsPolicy(ConnectionParameters parameters)
    {
        this.parameters = parameters;
        var system = parameters["sslrootcert"] == "system";
        mode = parameters["sslmode"] ?? (system ? "verify-full" : "prefer");
        if (system && mode != "verify-full")
            throw CommandException.Usage($"sslrootcert=system needs sslmode=verify-full, not {mode}");
        if (parameters["sslnegotiation"] == "direct" && !IsRequired)
            throw CommandException.Usage($"sslnegotiation=direct needs sslmode=require or stronger, not {mode}");
        if (Protocols == SslProtocols.None)
            throw CommandException.Usage("ssl_min_protocol_version is above ssl_max_protocol_version");
    }

    public bool IsRequired => mode is "require" or "verify-ca" or "verify-full";

    private SslProtocols Protocols =>
        (parameters["ssl_min_protocol_version"] == "TLSv1.3" ? SslProtocols.None : SslProtocols.Tls12)
        | (parameters["ssl_max_protocol_version"] == "TLSv1.2" ? SslProtocols.None : SslProtocols.Tls13);

    /// <summary>libpq never encrypts a Unix socket.</summary>
    public bool AppliesTo(Endpoint endpoint) => mode != "disable" && !endpoint.IsSocket;

    /// <summary>The rules apply to every connection from this builder, including clones and cancellation requests.</summary>
    public void Apply(NpgsqlDataSourceBuilder builder, Endpoint endpoint)
    {
        var rootFile = RootFile();
        RefuseRevocationLists(rootFile);
        OpenSsl.Require("TLS");
        var settings = builder.ConnectionStringBuilder;
        settings.SslMode =
            IsRequired ? SslMode.Require
            : mode == "allow" ? SslMode.Allow
            : SslMode.Prefer;
        settings.SslNegotiation = parameters["sslnegotiation"] == "direct" ? SslNegotiation.Direct : SslNegotiation.Postgres;
        var hasCertificate = NameClientCertificate(settings);
        var host = mode == "verify-full" ? endpoint.Name : null;
        var check =
            rootFile is not null || mode is "verify-ca" or "verify-full"
                ? new CertificateCheck(rootFile, host, settings.CheckCertificateRevocation)
                : null;
        builder.UseSslClientAuthenticationOptionsCallback(options =>
        {
            options.EnabledSslProtocols = Protocols;
            options.TargetHost = parameters.Number("sslsni") == 0 ? "" : endpoint.Name;

            // If no certificate is named, Npgsql would send the one in the home folder.
            if (!hasCertificate)
                options.ClientCertificateContext = null;
            check?.Apply(options);
        });
    }

    /// <summary>Null if the system's authorities apply, or if there is no root certificate.</summary>
    private string? RootFile()
    {
        var named = parameters["sslrootcert"];
        if (named == "system")
            return null;
        var file = named ?? PostgresEnvironment.UserFile(".postgresql/root.crt");

        // With sslmode=require libpq would connect unverified, so a typo in the path would switch the check off.
        return File.Exists(file) ? file
            : named is not null && IsRequired ? throw CommandException.Failed($"the root certificate file {named} does not exist")
            : null;
    }

    /// <summary>.NET cannot check a certificate against a list in a file.</summary>
    private void RefuseRevocationLists(string? rootFile)
    {
        var defaultList = PostgresEnvironment.UserFile(".postgresql/root.crl");
        var list =
            parameters["sslcrl"] is not null ? "sslcrl (PGSSLCRL)"
            : parameters["sslcrldir"] is not null ? "sslcrldir (PGSSLCRLDIR)"
            : rootFile is not null && File.Exists(defaultList) ? defaultList
            : null;
        if (list is not null)
            throw CommandException.Usage($"{list} is not supported: the tool cannot read certificate revocation lists");
    }

    /// <summary>As in libpq, a certificate that is not there is not sent, and the server decides what follows.</summary>
    private bool NameClientCertificate(NpgsqlConnectionStringBuilder settings)
    {
        var certificate = parameters["sslcert"] ?? PostgresEnvironment.UserFile(".postgresql/postgresql.crt");
        if (parameters["sslcertmode"] == "disable" || !File.Exists(certificate))
            return false;
        var defaultKey = PostgresEnvironment.UserFile(".postgresql/postgresql.key");
        var key = parameters["sslkey"] ?? (File.Exists(defaultKey) ? defaultKey : certificate);
        (settings.SslCertificate, settings.SslKey) = (certificate, key);

        // Npgsql fails on a password that the key does not need.
        if (CertificateCheck.IsPkcs12(certificate) || (File.Exists(key) && File.ReadAllText(key).Contains("ENCRYPTED")))
            settings.SslPassword = parameters["sslpassword"];
        return true;
    }
}
