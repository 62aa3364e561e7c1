using System.Security.Cryptography.X509Certificates;
using Dapper;
using Npgsql;
using XPathSql.Tests.Support;

namespace XPathSql.Tests.Cli;

/// <summary>
/// Two servers to connect to. The primary has TLS, a certificate for db.test, and a user for each way of logging in. The standby
/// has no TLS and no store, and trusts the user postgres.
/// </summary>
internal sealed class ConnectionServers
{
    private const string Rules = """
        local     all all                     scram-sha-256
        hostssl   all certified 127.0.0.1/32  cert
        hostnossl all encrypted 127.0.0.1/32  reject
        hostssl   all plain     127.0.0.1/32  reject
        host      all trusted   127.0.0.1/32  trust
        host      all clear     127.0.0.1/32  password
        host      all hashed    127.0.0.1/32  md5
        host      all all       127.0.0.1/32  scram-sha-256
        """;

    /// <summary>A ligature, a combining accent, a no-break space and a soft hyphen: SASLprep changes each of them.</summary>
    public const string UnusualPassword = "\uFB01e\u0301\u00A0x\u00ADy";

    private const string Users = $"""
        CREATE USER certified SUPERUSER;
        CREATE USER trusted SUPERUSER;
        CREATE USER encrypted SUPERUSER PASSWORD 'hunter2';
        CREATE USER plain SUPERUSER PASSWORD 'hunter2';
        CREATE USER clear SUPERUSER PASSWORD 'hunter2';
        CREATE USER me SUPERUSER PASSWORD 'hunter2';
        CREATE USER asking SUPERUSER PASSWORD 'hunter2?a=b';
        CREATE USER odd SUPERUSER PASSWORD 'hunter2/@ '';:\';
        CREATE USER unusual SUPERUSER PASSWORD '{UnusualPassword}';
        CREATE USER smiling SUPERUSER PASSWORD '{UnusualPassword}😀';
        SET password_encryption = md5;
        CREATE USER hashed SUPERUSER PASSWORD '{UnusualPassword}';
        """;

    private static readonly Lazy<Task<ConnectionServers>> Started = new(() => Task.Run(StartAsync));

    private readonly X509Certificate2 authority = TestCertificates.Authority("authority");

    public LocalCluster Primary { get; private set; } = null!;

    public LocalCluster Standby { get; private set; } = null!;

    public static Task<ConnectionServers> GetAsync()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux() && LocalCluster.FindBinaries() is not null, "This needs Linux and initdb.");
        return Started.Value;
    }

    /// <summary>
    /// A workspace with certificates and an empty home, in which the variables name the primary's user "me" and nothing else.
    /// </summary>
    public async Task<Workspace> CreateWorkspaceAsync()
    {
        var space = await Workspace.CreateAsync();
        foreach (var name in Environment.GetEnvironmentVariables().Keys.Cast<string>().Where(name => name is ['P', 'G', ..]))
            space.Variables[name] = null;
        space.Variables["HOME"] = space.Variables["PGSYSCONFDIR"] = space.Folder.Path;
        (space.Variables["PGHOST"], space.Variables["PGPORT"]) = ("127.0.0.1", $"{Primary.Port}");
        (space.Variables["PGUSER"], space.Variables["PGPASSWORD"]) = ("me", "hunter2");
        space.Variables["PGDATABASE"] = "postgres";

        using var stranger = TestCertificates.Authority("stranger");
        using var client = authority.Issue("certified");
        WritePrivate(space, "ca.crt", authority.ExportCertificatePem());
        WritePrivate(space, "wrong.crt", stranger.ExportCertificatePem());
        WritePrivate(space, "wrong.key", stranger.KeyPem());
        WritePrivate(space, "client.crt", client.ExportCertificatePem());
        WritePrivate(space, "client.key", client.KeyPem());
        WritePrivate(space, "locked.key", client.KeyPem("hunter2"));
        return space;
    }

    /// <summary>libpq passes over a key or a password file that others can read.</summary>
    public static void WritePrivate(Workspace space, string name, string text)
    {
        var path = space.Folder.Write(name, text);
        if (!OperatingSystem.IsWindows())
            File.SetUnixFileMode(path, UnixFileMode.UserRead | UnixFileMode.UserWrite);
    }

    /// <summary>Fills in {primary} and {standby}, which are ports, and {socket}.</summary>
    public string Expand(string text) =>
        text.Replace("{primary}", $"{Primary.Port}").Replace("{standby}", $"{Standby.Port}").Replace("{socket}", Primary.Data);

    private static async Task<ConnectionServers> StartAsync()
    {
        var (servers, binaries) = (new ConnectionServers(), LocalCluster.FindBinaries()!);
        using var certificate = servers.authority.Issue("db.test");
        servers.Primary = TestRun.Keep(
            await LocalCluster.StartAsync(
                binaries,
                [
                    "fsync = off",
                    "ssl = on",
                    "ssl_ca_file = 'ca.crt'",
                    "ssl_max_protocol_version = 'TLSv1.2'",
                    "unix_socket_directories = '.'",
                ],
                ("pg_hba.conf", Rules),
                ("ca.crt", servers.authority.ExportCertificatePem()),
                ("server.crt", certificate.ExportCertificatePem()),
                ("server.key", certificate.KeyPem())
            )
        );
        servers.Standby = TestRun.Keep(
            await LocalCluster.StartAsync(binaries, [], ("standby.signal", ""), ("pg_hba.conf", "host all all all trust"))
        );

        await using var connection = new NpgsqlConnection($"{servers.Primary.ConnectionString};Pooling=false");
        await connection.OpenAsync();
        await connection.ExecuteAsync(Users);
        await (await XmlStore.OpenOrCreateAsync(connection)).LoadAsync(new StringReader("<a/>"), "primary");
        return servers;
    }
}
