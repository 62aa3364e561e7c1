using DotNet.Testcontainers.Builders;
using Npgsql;
using Testcontainers.PostgreSql;

namespace XPathSql.Tests.Support;

/// <summary>The one PostgreSQL server of a test run, started when a test first asks for it.</summary>
internal static class PostgresServer
{
    private const string Variable = "XPATHSQL_TEST_POSTGRES";
    private const string CitusVariable = "XPATHSQL_TEST_CITUS";

    private static readonly Lazy<Task<string?>> Started = new(() => Task.Run(StartAsync));

    /// <summary>The server's connection string. Without a server the calling test is skipped, or fails under CI=true.</summary>
    public static async Task<string> ConnectionStringAsync()
    {
        const string reason = $"No PostgreSQL: set {Variable} to a connection string, install PostgreSQL, or start Docker.";
        var connectionString = await Started.Value;
        Assert.False(connectionString is null && Settings.IsTrue("CI"), reason);
        Assert.SkipWhen(connectionString is null, reason);
        return connectionString!;
    }

    /// <summary>The Citus coordinator's connection string. Without one the calling test is skipped.</summary>
    public static string CitusConnectionString()
    {
        var target = Settings.Text(CitusVariable);
        Assert.SkipWhen(target is null, $"No Citus: set {CitusVariable} to the coordinator's connection string.");
        return ToConnectionString(target!);
    }

    private static async Task<string?> StartAsync()
    {
        var target = Settings.Text(Variable);
        if (target is not (null or "container"))
            return ToConnectionString(target);
        if (target is null && LocalCluster.FindBinaries() is { } binaries)
            return TestRun.Keep(await LocalCluster.StartAsync(binaries)).ConnectionString;

        try
        {
            var container = TestRun.Keep(
                new PostgreSqlBuilder("postgres:15").WithCommand("-c", "max_locks_per_transaction=256").Build());
            await container.StartAsync();
            return container.GetConnectionString();
        }
        catch (DockerUnavailableException)
        {
            return null;
        }
    }

    private static string ToConnectionString(string target)
    {
        if (!Uri.TryCreate(target, UriKind.Absolute, out var uri) || uri.Scheme is not ("postgres" or "postgresql"))
            return target;

        var user = uri.UserInfo.Split(':', 2, StringSplitOptions.RemoveEmptyEntries).Select(Uri.UnescapeDataString).ToList();
        return new NpgsqlConnectionStringBuilder
        {
            Host = uri.Host,
            Port = uri.Port < 0 ? NpgsqlConnection.DefaultPort : uri.Port,
            Username = user.ElementAtOrDefault(0),
            Password = user.ElementAtOrDefault(1),
            Database = uri.AbsolutePath.Length > 1 ? Uri.UnescapeDataString(uri.AbsolutePath[1..]) : null,
        }.ConnectionString;
    }
}
