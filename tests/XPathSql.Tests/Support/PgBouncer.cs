using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using Npgsql;
using XPathSql.Tests.Cli;

namespace XPathSql.Tests.Support;

/// <summary>A PgBouncer on loopback in transaction mode, whose clients all share one session of one database.</summary>
internal sealed class PgBouncer : IDisposable
{
    private readonly TempFolder folder = new();
    private readonly RunningProgram program;
    private readonly int port = FreePort();

    private PgBouncer(string executable, NpgsqlConnectionStringBuilder server)
    {
        var users = folder.Write("users", $"\"{server.Username}\" \"{server.Password}\"\n");
        var settings = folder.Write(
            "pgbouncer.ini",
            $"""
            [databases]
            {server.Database} = host={server.Host} port={server.Port}
            [pgbouncer]
            listen_addr = 127.0.0.1
            listen_port = {port}
            unix_socket_dir =
            auth_type = scram-sha-256
            auth_file = {users}
            pool_mode = transaction
            default_pool_size = 1
            """
        );

        // It refuses to run as root, and reads its files before it gives that up.
        if (Environment.IsPrivilegedProcess && !OperatingSystem.IsWindows())
            File.SetUnixFileMode(folder.Path, File.GetUnixFileMode(folder.Path) | UnixFileMode.OtherExecute);
        program = new(
            new ProcessStartInfo(executable, Environment.IsPrivilegedProcess ? ["-u", "nobody", settings] : [settings])
        );
        ConnectionString =
            $"Host=127.0.0.1;Port={port};Database={server.Database};"
            + $"Username={server.Username};Password={server.Password};Pooling=false";
    }

    public string ConnectionString { get; }

    /// <summary>Without PgBouncer the calling test is skipped, or fails under CI=true.</summary>
    public static async Task<PgBouncer> StartAsync(TestDatabase database)
    {
        const string debian = "/usr/sbin/pgbouncer";
        var executable = File.Exists(debian) ? debian : Workspace.Require("pgbouncer");
        var pooler = new PgBouncer(executable, new(database.Target));
        try
        {
            await Eventually.TrueAsync(pooler.IsListening);
            return pooler;
        }
        catch
        {
            pooler.Dispose();
            throw;
        }
    }

    public async Task<NpgsqlConnection> ConnectAsync()
    {
        var connection = new NpgsqlConnection(ConnectionString);
        await connection.OpenAsync();
        return connection;
    }

    public void Dispose()
    {
        program.Dispose();
        folder.Dispose();
    }

    private static int FreePort()
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        return ((IPEndPoint)listener.LocalEndpoint).Port;
    }

    private bool IsListening()
    {
        using var client = new TcpClient();
        return Record.Exception(() => client.Connect(IPAddress.Loopback, port)) is null;
    }
}
