using XPathSql.Tests.Support;

namespace XPathSql.Tests.Cli;

/// <summary>
/// What a PostgreSQL target means. A case is a target, what comes of it, and variables to set. It reaches the primary or the
/// standby, or else fails with a message.
/// </summary>
public class ConnectionTests
{
    private const string Primary = "the primary";
    private const string Standby = "the standby";
    private const string NoTls = "No SSL enabled connection";
    private const string Untrusted = "certificate is not trusted";
    private const string WrongPassword = "password authentication failed";
    private const string Named = "host=db.test hostaddr=127.0.0.1";
    private const string Both = "host=127.0.0.1,127.0.0.1 user=postgres";

    [Theory]
    // The forms.
    [InlineData("dbname=postgres host=127.0.0.1 port = {primary}  password=hunter2", Primary, "PGPASSWORD=other")]
    [FullData(@"user=odd password='hunter2/@ \';:\\'", Primary)]
    [FullData(@"password=hunter2/@\ ';:\\ user=odd", Primary)]
    [FullData("postgresql://", Primary)]
    [FullData("postgres://asking:hunter2?a=b@127.0.0.1:{primary}/postgres?keepalives=1&keepalives_interval=5", Primary)]
    [FullData("postgres:///postgres?application_name=a@b&tcp_user_timeout=9000&connect_timeout=5000", Primary)]
    [FullData("postgres://127.0.0.1:{primary}/no@such", "\"no@such\" does not exist")]
    [FullData("dbname=''", "\"me\" does not exist")]
    [FullData("options=''", Primary, "PGOPTIONS=--no-such-setting=1")]
    [FullData("user=me", "no_such_setting", "PGOPTIONS=--no-such-setting=1")]
    [FullData("user=me", Primary, "PGTZ=default", "PGDATESTYLE=German")]
    [FullData("user=me passwd=hunter2", "unknown keyword 'passwd'")]
    [FullData("host={socket} sslmode=verify-full", Primary)]
    // Whether TLS is used.
    [InlineData("user=encrypted", Primary)]
    [FullData("user=encrypted sslmode=allow", Primary)]
    [FullData("user=encrypted", "no encryption", "PGSSLMODE=disable")]
    [FullData("user=plain", Primary)]
    [FullData("user=plain", "SSL encryption", "PGREQUIRESSL=1")]
    [FullData("postgres://encrypted@127.0.0.1?ssl=true", Primary, "PGSSLMODE=disable")]
    [FullData("postgres://postgres@127.0.0.1:{standby}?ssl=true", NoTls)]
    [FullData("user=postgres port={standby}", NoTls, "PGSSLMODE=verify-full")]
    [FullData("user=me", "sslmode (PGSSLMODE) takes one of", "PGSSLMODE=verify")]
    [FullData("sslmode=require ssl_max_protocol_version=TLSv1.2", Primary)]
    [FullData("sslmode=require", "SSL handshake", "PGSSLMINPROTOCOLVERSION=TLSv1.3")]
    [FullData("user=me", "GSS", "PGGSSENCMODE=require")]
    // The server's certificate.
    [FullData("sslmode=require sslrootcert=ca.crt", Primary)]
    [FullData("sslmode=require sslrootcert=wrong.crt", Untrusted)]
    [FullData("sslmode=require sslrootcert=books.xml", "no PEM certificate")]
    [FullData("sslmode=verify-ca", Primary, "PGSSLROOTCERT=ca.crt")]
    [FullData("sslmode=verify-ca", Untrusted)]
    [InlineData("sslmode=verify-full sslrootcert=ca.crt", "not for the host 127.0.0.1")]
    [FullData("sslmode=verify-full sslrootcert=ca.crt sslsni=0", "not for the host 127.0.0.1")]
    [FullData($"{Named} sslmode=verify-full sslrootcert=ca.crt", Primary)]
    [FullData($"{Named} sslmode=verify-full sslrootcert=ca.crt sslsni=0", Primary)]
    [FullData($"{Named} sslmode=verify-full sslrootcert=wrong.crt sslsni=0", Untrusted)]
    [FullData("user=encrypted sslrootcert=wrong.crt", Untrusted)]
    // Logging in.
    [FullData("user=certified sslcert=client.crt sslkey=client.key sslpassword=needless", Primary)]
    [FullData("user=certified sslpassword=hunter2", Primary, "PGSSLCERT=client.crt", "PGSSLKEY=locked.key")]
    [InlineData("user=certified sslcert=client.crt sslkey=locked.key sslpassword=hunter22", "client certificate and key")]
    [FullData("user=certified sslcert=client.crt sslkey=wrong.key sslmode=require", "client certificate and key")]
    [FullData("user=certified sslcert=client.crt sslkey=missing.key sslmode=require", "client certificate and key")]
    [FullData("sslcert=missing.crt sslmode=require", Primary)]
    [FullData("channel_binding=require", Primary)]
    [FullData("channel_binding=require sslmode=disable", "SCRAM-SHA-256-PLUS")]
    [FullData("channel_binding=require user=clear", "not allowed")]
    [FullData("user=postgres port={standby}", "not allowed", "PGCHANNELBINDING=require")]
    [FullData("host={socket} requirepeer=stranger", "requirepeer")]
    [FullData("requirepeer=stranger", Primary)]
    [FullData("password=hunter22", WrongPassword)]
    [FullData("user=unusual", Primary, $"PGPASSWORD={ConnectionServers.UnusualPassword}")]
    [FullData("user=unusual dbname=none", "does not exist", $"PGPASSWORD={ConnectionServers.UnusualPassword}")]
    [FullData("user=hashed", Primary, $"PGPASSWORD={ConnectionServers.UnusualPassword}")]
    [FullData("user=smiling", Primary, $"PGPASSWORD={ConnectionServers.UnusualPassword}😀")]
    // Several servers.
    [FullData("postgres://127.0.0.1?target_session_attrs=read-write", Primary)]
    [FullData("target_session_attrs=standby", "not standby")]
    [FullData("target_session_attrs=prefer-standby", Primary)]
    [FullData("target_session_attrs=read-only options=--default_transaction_read_only=on", Primary)]
    [InlineData($"{Both} port={{standby}},{{primary}}", Standby)]
    [FullData("postgres://127.0.0.1:{standby},127.0.0.1:{primary}", Standby, "PGUSER=postgres")]
    [FullData("host={socket}/none,127.0.0.1", Primary)]
    [FullData($"{Both} port={{primary}},{{standby}}", WrongPassword)]
    [FullData($"{Both} port={{primary}},{{primary}},{{primary}}", "one for each host")]
    public async Task A_target_means_what_it_means_to_psql(string target, string result, params string[] variables)
    {
        var servers = await ConnectionServers.GetAsync();
        await using var space = await servers.CreateWorkspaceAsync();
        await ExpectAsync(space, servers.Expand(target), result, variables);
        await ExpectOfPsqlAsync(space, servers.Expand(target), result);
    }

    [Theory]
    // Parameters that an older psql lacks.
    [FullData($"{Named} sslrootcert=system", Primary, "SSL_CERT_FILE=ca.crt")]
    [FullData($"{Named} sslrootcert=system", Untrusted)]
    [FullData("sslrootcert=system", "not for the host", "SSL_CERT_FILE=ca.crt")]
    [FullData("sslrootcert=system sslmode=require", "needs sslmode=verify-full")]
    [FullData("require_auth=scram-sha-256,oauth", Primary)]
    [FullData("user=clear", "not allowed", "PGREQUIREAUTH=scram-sha-256")]
    [FullData("user=trusted require_auth=!none,!md5", "not allowed")]
    [FullData("require_auth=md5,!none", "all or none")]
    [FullData("user=certified sslcert=client.crt sslkey=client.key sslcertmode=disable sslmode=require", "certificate")]
    [FullData("user=me", "needs sslmode=require", "PGSSLNEGOTIATION=direct")]
    [FullData("load_balance_hosts=random max_protocol_version=latest gssdelegation=0", Primary)]
    // What the tool cannot do.
    [FullData("sslmode=require sslrootcert=missing.crt", "missing.crt does not exist")]
    [FullData("sslrootcert=ca.crt", "sslcrl (PGSSLCRL) is not supported", "PGSSLCRL=list.crl")]
    [InlineData("sslcrldir=lists", "sslcrldir (PGSSLCRLDIR) is not supported")]
    [FullData("user=me", "sslcertmode (PGSSLCERTMODE) is supported only as", "PGSSLCERTMODE=require")]
    [FullData("min_protocol_version=3.2", "min_protocol_version")]
    [FullData("oauth_client_secret=hunter2", "oauth_client_secret is not supported")]
    [FullData("postgres://127.0.0.1?options=%00", "NUL")]
    // Npgsql's form and names, and URIs that libpq would want percent-encoded.
    [InlineData("Host=127.0.0.1:{primary};UID=encrypted;SSL Mode=VerifyCA;Root Certificate=ca.crt", Primary, "PGSSLMODE=disable")]
    [FullData("password=hunter2;host=127.0.0.1;Multiplexing=true", Primary)]
    [FullData("Host=127.0.0.1;SSL Mode=Require", Untrusted, "PGSSLROOTCERT=wrong.crt")]
    [FullData("Port={standby};Username=postgres", NoTls, "PGSSLMODE=require")]
    [FullData("Port={standby};Username=postgres", "not allowed", "PGCHANNELBINDING=require")]
    [FullData("Host=127.0.0.1;Require Auth=ScramSHA256;Target Session Attributes=primary", Primary)]
    [FullData("Host=127.0.0.1 Password=hunter2", "bad host")]
    [FullData("postgres://127.0.0.1?Command%20Timeout=5&search_path=public&SslMode=Require&Username=plain", "SSL encryption")]
    [FullData(@"postgres://odd:hunter2/@ ';:\@127.0.0.1/postgres", Primary)]
    [FullData("postgres://127.0.0.1:{primary}?application_name=a@b", Primary)]
    public async Task A_setting_is_honoured_or_refused_by_name(string target, string result, params string[] variables)
    {
        var servers = await ConnectionServers.GetAsync();
        await using var space = await servers.CreateWorkspaceAsync();
        await ExpectAsync(space, servers.Expand(target), result, variables);
    }

    [FullTheory]
    [InlineData("{standby},{primary}", "read-write", Primary)]
    [InlineData("{standby},{primary}", "primary", Primary)]
    [InlineData("{primary},{standby}", "read-only", Standby)]
    [InlineData("{primary},{standby}", "prefer-standby", Standby)]
    public async Task Of_several_servers_the_first_of_the_right_kind_is_taken(string ports, string kind, string result)
    {
        var servers = await ConnectionServers.GetAsync();
        await using var space = await servers.CreateWorkspaceAsync();
        var target = servers.Expand($"{Both} port={ports}");

        await ExpectAsync(space, target, result, $"PGTARGETSESSIONATTRS={kind}", $"PGPASSWORD={servers.Primary.Password}");
        await ExpectOfPsqlAsync(space, target, result);
    }

    [Theory]
    [FullData(".postgresql/root.crt", "@wrong.crt", "sslmode=require", Untrusted)]
    [FullData(".postgresql/root.crt", "@ca.crt", $"{Named} sslmode=verify-full", Primary)]
    [FullData(".postgresql/postgresql.crt", "@client.crt", "user=certified sslkey=client.key", Primary)]
    [InlineData(".pgpass", "odd line\n*:*:other:me:no\ndb.test:{primary}:postgres:me:hunter2\n", $"{Named} password=''", Primary)]
    [FullData(".pgpass", "127.0.0.1:*:*:me:hunter2", $"{Named} password=''", "No password")]
    [FullData("words", @"*:*:*:odd:hunter2/@ ';\:\\", "user=odd password='' passfile=words", Primary)]
    [InlineData(".pg_service.conf", "[a]\nuser=no\n[b]\n# why\nuser=plain\nsslmode=require\n", "service=b", "SSL encryption")]
    [FullData(".pg_service.conf", "[b]\nuser=plain\nsslmode=require\n[c]\nx\n", "service=b sslmode=disable", Primary)]
    [FullData(".pg_service.conf", "[b]\npasword=hunter2", "service=b", ".pg_service.conf:2:")]
    [FullData("pg_service.conf", "[b]\nuser=postgres\nport={standby}", "dbname=postgres", Standby, "PGSERVICE=b")]
    [FullData("services", "[b]\nuser=postgres\nport={standby}", "service=b", Standby, "PGSERVICEFILE=services")]
    [FullData("services", "[b]\n", "service=c", "no service 'c'", "PGSERVICEFILE=services")]
    public async Task The_users_files_mean_what_they_mean_to_psql(
        string file,
        string text,
        string target,
        string result,
        params string[] variables
    )
    {
        var servers = await ConnectionServers.GetAsync();
        await using var space = await servers.CreateWorkspaceAsync();
        text = text is ['@', .. var copied] ? await File.ReadAllTextAsync(space.Folder.PathOf(copied)) : servers.Expand(text);
        ConnectionServers.WritePrivate(space, file, text);

        await ExpectAsync(space, target, result, variables);
        await ExpectOfPsqlAsync(space, target, result);
    }

    [FullFact]
    public async Task A_revocation_list_in_the_home_folder_is_refused_and_a_fall_back_to_plain_text_is_reported()
    {
        var servers = await ConnectionServers.GetAsync();
        await using var space = await servers.CreateWorkspaceAsync();

        (await space.RunAsync("list", "--db", "sslrootcert=wrong.crt")).Expect(0, "warning: the connection to PostgreSQL is not");
        await ExpectOfPsqlAsync(space, "sslrootcert=wrong.crt", Primary);
        space.Folder.Write(".postgresql/root.crl", "");
        await ExpectAsync(space, "sslmode=verify-ca sslrootcert=ca.crt", "root.crl is not supported");
    }

    [FullTheory]
    [InlineData("certified", $"{Named} sslmode=verify-full sslrootcert=ca.crt sslcert=client.crt sslkey=client.key")]
    [InlineData("unusual", $"channel_binding=require password='{ConnectionServers.UnusualPassword}'")]
    public async Task Every_job_of_a_load_connects_as_the_first_did(string user, string target)
    {
        var servers = await ConnectionServers.GetAsync();
        await using var space = await servers.CreateWorkspaceAsync();
        string[] place = ["--db", $"user={user} {target}", "--store", user];

        await space.LinesAsync(["load", "books.xml", "feed.xml", "--jobs", "3", .. place]);

        Assert.Equal(["books.xml", "feed.xml"], await space.LinesAsync(["list", .. place]));
    }

    [Theory]
    [InlineData("PGCLIENTENCODING", "WIN1252", "")]
    [FullData("PGOPTIONS", "-c client_encoding=LATIN1", "")]
    [FullData("PGCLIENTENCODING", null, ";Client Encoding=LATIN1;Encoding=iso-8859-1")]
    public async Task Text_travels_as_UTF8_whatever_encoding_is_asked_for(string variable, string? value, string settings)
    {
        await using var space = await Workspace.CreateAsync(Engine.Postgres);
        space.Variables[variable] = value;

        await space.LinesAsync("load", "books.xml", "--db", space.Server.Target + settings);

        var store = await XmlStore.OpenAsync(space.Server.Connection);
        Assert.Equal("Les Misérables", store.Query("//book[2]/title").Single().Value);
    }

    [FullFact]
    public async Task Without_libssl_only_what_needs_it_fails()
    {
        var servers = await ConnectionServers.GetAsync();
        await using var space = await servers.CreateWorkspaceAsync();
        foreach (var version in new[] { "3", "1.1", "1.0.2", "1.0.0", "10" })
            space.Folder.Write($"broken/libssl.so.{version}", "");
        space.Variables["LD_LIBRARY_PATH"] = space.Folder.PathOf("broken");

        await ExpectAsync(space, "user=trusted sslmode=require", "libssl");
        await ExpectAsync(space, "user=me", "libssl");
        await ExpectAsync(space, "user=me sslmode=disable", "libssl");
        await ExpectAsync(space, "user=trusted sslmode=disable", Primary);
        (await space.RunAsync("list", "--db", "user=trusted")).Expect(0, "not encrypted");
        (await space.RunAsync("compare", "books.xml", "-f", "queries.txt", "--schema", "summary")).Expect(0, "answers agree");
    }

    [FullTheory]
    [InlineData("year=2026.db")]
    [InlineData("user=alice/shop.db")]
    [InlineData("./dbname=shop")]
    public async Task A_path_with_an_equals_sign_is_still_a_file(string path)
    {
        var servers = await ConnectionServers.GetAsync();
        await using var space = await servers.CreateWorkspaceAsync();
        Directory.CreateDirectory(space.Folder.PathOf("user=alice"));

        await space.LinesAsync("load", "books.xml", "--db", path);

        Assert.True(File.Exists(space.Folder.PathOf(path)));
    }

    private static async Task ExpectAsync(Workspace space, string target, string result, params string[] variables)
    {
        foreach (var pair in variables.Select(variable => variable.Split('=', 2)))
            space.Variables[pair[0]] = pair[1];

        var outcome = await space.RunAsync("list", "--db", target);

        Assert.DoesNotContain("hunter2", outcome.Errors);
        if (result == Primary)
            Assert.Equal(new(0, "primary\n", ""), outcome);
        else
        {
            Assert.InRange(outcome.Status, 1, 2);
            var line = Assert.Single(outcome.Errors.TrimEnd().Split('\n'));
            Assert.True(line.Contains(result == Standby ? "has no store named" : result), line);
        }
    }

    private static async Task ExpectOfPsqlAsync(Workspace space, string target, string result)
    {
        using var psql = space.Launch(Workspace.Require("psql"), "-XAtw", "-c", "SELECT pg_is_in_recovery()", target);
        var outcome = await psql.FinishAsync();
        Assert.True(
            outcome.Output
                == (
                    result == Primary ? "f\n"
                    : result == Standby ? "t\n"
                    : ""
                ),
            $"psql disagrees: {outcome.Output}{outcome.Errors}"
        );
    }
}
