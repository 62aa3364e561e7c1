using System.Data.Common;
using System.Diagnostics;
using System.Reflection;
using Microsoft.Data.Sqlite;
using Npgsql;
using XPathSql.Tests.Support;

namespace XPathSql.Tests.Cli;

/// <summary>
/// A scratch copy of samples/ and an empty database, in which to run the real executable: the one that was built with the
/// tests, or the one that XPATHSQL_TEST_EXECUTABLE names.
/// </summary>
internal sealed class Workspace : IAsyncDisposable
{
    private readonly TestDatabase? server;

    private Workspace(TestDatabase? server)
    {
        this.server = server;
        foreach (var file in Directory.GetFiles(Repository.PathOf("samples")))
            File.Copy(file, Folder.PathOf(Path.GetFileName(file)));
        Directory.CreateDirectory(Temporary);
        Variables = new()
        {
            ["XPATHSQL_DB"] = server is null
                ? null
                : new NpgsqlConnectionStringBuilder(server.Target) { ApplicationName = Application }.ConnectionString,
            ["PATH"] = Path.GetDirectoryName(Executable) + Path.PathSeparator + Settings.Text("PATH"),
            ["TMPDIR"] = Temporary,
            ["SQLITE_TMPDIR"] = Temporary,
            ["DOTNET_EnableDiagnostics"] = "0",
            // The tool that is built with the tests spends most of a run compiling itself, and does so faster this way.
            ["DOTNET_EnableWriteXorExecute"] = "0",
        };
        if (server is not null && new NpgsqlConnectionStringBuilder(server.Target) is var settings)
        {
            (Variables["PGHOST"], Variables["PGPORT"]) = (settings.Host, $"{settings.Port}");
            Variables["PGDATABASE"] = settings.Database;
            (Variables["PGUSER"], Variables["PGPASSWORD"]) = (settings.Username, settings.Password);
            Variables["PGOPTIONS"] = $"-c search_path={settings.SearchPath}";
        }
    }

    public static string Executable { get; } = Settings.Text("XPATHSQL_TEST_EXECUTABLE") ?? Built("src/Cli", "xpathsql");

    public TempFolder Folder { get; } = new();

    public Dictionary<string, string?> Variables { get; }

    /// <summary>The name under which the tool's PostgreSQL connections appear.</summary>
    public string Application { get; } = Guid.NewGuid().ToString("N");

    public string Temporary => Folder.PathOf(".temporary");

    public string SqliteFile => Folder.PathOf("xpathsql.db");

    public TestDatabase Server => server ?? throw new InvalidOperationException("This workspace is on SQLite.");

    /// <summary>The database's own shell, reading statements from standard input and writing bare rows.</summary>
    public string SqlShell =>
        server is null ? Require("sqlite3") + " -bail xpathsql.db" : Require("psql") + " -XAtq -v ON_ERROR_STOP=1";

    public static string Built(string project, string program)
    {
        var configuration = typeof(Workspace).Assembly.GetCustomAttribute<AssemblyConfigurationAttribute>()!.Configuration;
        return Repository.PathOf($"{project}/bin/{configuration}/net10.0/{program}{(OperatingSystem.IsWindows() ? ".exe" : "")}");
    }

    public static string Require(string program)
    {
        Assert.SkipWhen(ExternalProgram.Find(program) is null && !Settings.IsTrue("CI"), $"{program} is not installed.");
        return program;
    }

    public static async Task<Workspace> CreateAsync(Engine engine = Engine.Sqlite) =>
        new(engine == Engine.Postgres ? await TestDatabase.CreateAsync(engine) : null);

    /// <summary>A connection of the test's own to the database that the tool uses.</summary>
    public async Task<DbConnection> OpenConnectionAsync()
    {
        if (server is not null)
            return await server.OpenConnectionAsync();
        SqliteConnection connection = new($"Data Source={SqliteFile};Pooling=false");
        await connection.OpenAsync();
        return connection;
    }

    /// <summary>A test run in the background would otherwise hand down its ignoring of Ctrl-C.</summary>
    public RunningProgram Start(params string[] arguments) =>
        OperatingSystem.IsLinux()
            ? Launch("env", ["--default-signal=INT", Executable, .. arguments])
            : Launch(Executable, arguments);

    public RunningProgram Launch(string program, params string[] arguments)
    {
        var start = new ProcessStartInfo(program, arguments) { WorkingDirectory = Folder.Path };
        foreach (var (name, value) in Variables)
            start.Environment[name] = value;
        return new(start);
    }

    public async Task<Outcome> RunAsync(params string[] arguments)
    {
        using var program = Start(arguments);
        return await program.FinishAsync();
    }

    /// <summary>Runs a command that must succeed, and returns the lines of its output.</summary>
    public async Task<string[]> LinesAsync(params string[] arguments) => (await RunAsync(arguments)).Expect(0).Lines;

    public async Task<Outcome> ShellAsync(string script)
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "This needs a Unix shell.");
        using var program = Launch("bash", "-o", "pipefail", "-c", script);
        return await program.FinishAsync();
    }

    /// <summary>The names of the tables in the database.</summary>
    public async Task<string[]> TablesAsync() =>
        server is null && !File.Exists(SqliteFile)
            ? []
            : await SqlAsync(
                server is null
                    ? "SELECT name FROM sqlite_master WHERE type = 'table' AND name NOT LIKE 'sqlite%'"
                    : "SELECT tablename FROM pg_tables WHERE schemaname = current_schema()"
            );

    public async Task<string[]> SqlAsync(string sql) => (await ShellAsync($"{SqlShell} <<'SQL'\n{sql};\nSQL")).Expect(0).Lines;

    public async ValueTask DisposeAsync()
    {
        Folder.Dispose();
        if (server is not null)
            await server.DisposeAsync();
    }
}
