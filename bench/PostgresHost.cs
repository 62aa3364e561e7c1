using Dapper;
using Npgsql;

namespace XPathSql.Bench;

/// <summary>The given server, or a new local cluster with stock settings, on which each store gets a database.</summary>
internal sealed class PostgresHost : IDisposable
{
    private readonly LocalCluster? cluster;
    private readonly string server;

    public PostgresHost(string? target)
    {
        if (target is null)
        {
            var binaries = LocalCluster.FindBinaries() ?? throw new BenchException("Install PostgreSQL or give --postgres.");
            cluster = LocalCluster.StartAsync(binaries, []).GetAwaiter().GetResult();
        }

        server = cluster?.ConnectionString ?? PostgresTarget.ToConnectionString(target!);
    }

    public static long SizeOf(string database)
    {
        using var connection = new NpgsqlConnection(database);
        return connection.ExecuteScalar<long>("SELECT coalesce(sum(pg_total_relation_size(relid)), 0) FROM pg_stat_user_tables");
    }

    /// <summary>Returns the new database's connection string.</summary>
    public string CreateDatabase()
    {
        var name = $"bench_{Guid.NewGuid():N}";
        Execute($"CREATE DATABASE {name}");
        return new NpgsqlConnectionStringBuilder(server) { Database = name, Pooling = false }.ConnectionString;
    }

    /// <summary>Ends what a killed client left running, which would slow the next measurement.</summary>
    public void EndSessions(string database) =>
        Execute($"SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE datname = '{NameOf(database)}'");

    public void DropDatabase(string database) => Execute($"DROP DATABASE {NameOf(database)} WITH (FORCE)");

    public void Dispose() => cluster?.DisposeAsync().AsTask().GetAwaiter().GetResult();

    private static string? NameOf(string database) => new NpgsqlConnectionStringBuilder(database).Database;

    private void Execute(string statement)
    {
        using var connection = new NpgsqlConnection(server);
        connection.Execute(statement, commandTimeout: 0);
    }
}
