using DotNet.Testcontainers.Builders;
using Testcontainers.PostgreSql;

namespace XPathSql.Tests.Support;

/// <summary>The one PostgreSQL server of a test run, started when a test first asks for it.</summary>
internal static class PostgresServer
{
    private const string Variable = "XPATHSQL_TEST_POSTGRES";
    private const string ImageVariable = "XPATHSQL_TEST_POSTGRES_IMAGE";
    private const string CitusVariable = "XPATHSQL_TEST_CITUS";

    private static readonly string[] Tuning =
    [
        "fsync = off",
        "synchronous_commit = off",
        "full_page_writes = off",
        "wal_level = logical",
        "wal_retrieve_retry_interval = 200ms",
        "max_connections = 200",
        "max_locks_per_transaction = 256",
    ];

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
        return PostgresTarget.ToConnectionString(target!);
    }

    private static async Task<string?> StartAsync()
    {
        var target = Settings.Text(Variable);
        if (target is not (null or "container"))
            return PostgresTarget.ToConnectionString(target);
        if (target is null && LocalCluster.FindBinaries() is { } binaries)
            return TestRun.Keep(await LocalCluster.StartAsync(binaries, Tuning)).ConnectionString;

        try
        {
            var container = TestRun.Keep(
                new PostgreSqlBuilder(Settings.Text(ImageVariable) ?? "postgres:15")
                    .WithCommand("-c", "max_locks_per_transaction=256", "-c", "wal_level=logical")
                    .Build()
            );
            await container.StartAsync();
            return container.GetConnectionString();
        }
        catch (DockerUnavailableException)
        {
            return null;
        }
    }
}
