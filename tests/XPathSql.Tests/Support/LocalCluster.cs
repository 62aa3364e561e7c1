using System.Net;
using System.Net.Sockets;

namespace XPathSql.Tests.Support;

/// <summary>A throw-away PostgreSQL cluster on loopback, made by the installed initdb.</summary>
internal sealed class LocalCluster : IAsyncDisposable
{
    // PostgreSQL refuses to run as root.
    private static readonly bool IsRoot = !OperatingSystem.IsWindows() && Environment.IsPrivilegedProcess;

    private readonly TempFolder folder = new();
    private readonly string password = Guid.NewGuid().ToString("N");
    private readonly int port = FreePort();
    private readonly string binaries;

    private LocalCluster(string binaries) => this.binaries = binaries;

    public string ConnectionString => $"Host=127.0.0.1;Port={port};Username=postgres;Password={password};Database=postgres";

    public int Port => port;

    /// <summary>The password of the user postgres.</summary>
    public string Password => password;

    public string Data => folder.PathOf("data");

    /// <summary>The folder of initdb: on PATH, or the newest of Debian's, which are not on PATH.</summary>
    public static string? FindBinaries()
    {
        const string debian = "/usr/lib/postgresql";
        var installed = (Directory.Exists(debian) ? Directory.GetDirectories(debian) : [])
            .OrderByDescending(path => int.TryParse(Path.GetFileName(path), out var version) ? version : 0)
            .Select(path => Path.Combine(path, "bin", "initdb"));
        return Path.GetDirectoryName(ExternalProgram.Find("initdb") ?? installed.FirstOrDefault(File.Exists));
    }

    /// <summary>
    /// <paramref name="settings"/> are lines for postgresql.conf, and <paramref name="files"/> go into the data folder.
    /// </summary>
    public static async Task<LocalCluster> StartAsync(
        string binaries,
        string[] settings,
        params (string Name, string Text)[] files
    )
    {
        var cluster = new LocalCluster(binaries);
        try
        {
            await cluster.StartAsync(settings, files);
            return cluster;
        }
        catch
        {
            await cluster.DisposeAsync();
            throw;
        }
    }

    public async ValueTask DisposeAsync()
    {
        if (File.Exists(Path.Combine(Data, "postmaster.pid")))
            await RunAsync("pg_ctl", "stop", "-D", Data, "-m", "immediate", "-w");
        folder.Dispose();
    }

    private async Task StartAsync(string[] settings, (string Name, string Text)[] files)
    {
        var passwordFile = folder.Write("password", password);
        if (IsRoot)
            await ExternalProgram.RunAsync("chown", "-R", "nobody", folder.Path);
        await RunAsync(
            "initdb",
            "-D",
            Data,
            "-U",
            "postgres",
            "-A",
            "scram-sha-256",
            "--pwfile",
            passwordFile,
            "-E",
            "UTF8",
            "--no-locale",
            "--no-sync"
        );
        await File.AppendAllLinesAsync(
            Path.Combine(Data, "postgresql.conf"),
            ["listen_addresses = '127.0.0.1'", $"port = {port}", "unix_socket_directories = ''", .. settings]
        );
        foreach (var (name, text) in files)
        {
            // The server refuses a key that others can read.
            var path = folder.Write(Path.Combine("data", name), text);
            if (!OperatingSystem.IsWindows())
                File.SetUnixFileMode(path, UnixFileMode.UserRead | UnixFileMode.UserWrite);
            if (IsRoot)
                await ExternalProgram.RunAsync("chown", "nobody", path);
        }

        await RunAsync("pg_ctl", "start", "-D", Data, "-l", folder.PathOf("log"), "-w");
    }

    private Task<string> RunAsync(string program, params string[] arguments) =>
        IsRoot
            ? ExternalProgram.RunAsync(
                ExternalProgram.Find("runuser") ?? "/sbin/runuser",
                ["-u", "nobody", "--", Path.Combine(binaries, program), .. arguments]
            )
            : ExternalProgram.RunAsync(Path.Combine(binaries, program), arguments);

    private static int FreePort()
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        return ((IPEndPoint)listener.LocalEndpoint).Port;
    }
}
