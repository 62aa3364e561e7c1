using System.Collections.Concurrent;
using System.Data.Common;
using Dapper;
using Microsoft.Data.Sqlite;
using Npgsql;

namespace XPathSql.Tests.Support;

/// <summary>A real, empty database that no other test sees. Disposing of it closes its connections and deletes it.</summary>
internal sealed class TestDatabase : IAsyncDisposable
{
    private readonly ConcurrentBag<DbConnection> connections = [];
    private readonly Func<Task> delete;

    private TestDatabase(Engine engine, string target, Func<Task> delete) =>
        (Engine, Target, this.delete) = (engine, target, delete);

    public Engine Engine { get; }

    /// <summary>What --db takes: a file path, or an Npgsql connection string.</summary>
    public string Target { get; }

    /// <summary>An open connection.</summary>
    public DbConnection Connection { get; private set; } = null!;

    /// <summary>
    /// On PostgreSQL this is a new schema on the search path, or with <paramref name="ownDatabase"/> a new database, to whose
    /// CREATE DATABASE statement <paramref name="databaseOptions"/> is added.
    /// </summary>
    public static async Task<TestDatabase> CreateAsync(Engine engine, bool ownDatabase = false, string databaseOptions = "")
    {
        if (engine == Engine.Postgres)
            return await CreateOnServerAsync(await PostgresServer.ConnectionStringAsync(), ownDatabase, databaseOptions);

        var folder = new TempFolder();
        return await new TestDatabase(engine, folder.PathOf("test.db"), () => Task.Run(folder.Dispose)).ConnectAsync();
    }

    /// <summary>A new schema on the Citus coordinator. Without one the calling test is skipped.</summary>
    public static Task<TestDatabase> CreateCitusAsync() => CreateOnServerAsync(PostgresServer.CitusConnectionString(), false, "");

    /// <summary>Another open connection, which is closed with the database at the latest.</summary>
    public async Task<DbConnection> OpenConnectionAsync()
    {
        DbConnection connection =
            Engine == Engine.Sqlite
                ? new SqliteConnection(
                    new SqliteConnectionStringBuilder { DataSource = Target, Pooling = false }.ConnectionString
                )
                : new NpgsqlConnection(Target);
        connections.Add(connection);
        await connection.OpenAsync();
        return connection;
    }

    public async ValueTask DisposeAsync()
    {
        while (connections.TryTake(out var connection))
            await connection.DisposeAsync();
        await delete();
    }

    private static async Task<TestDatabase> CreateOnServerAsync(string server, bool ownDatabase, string databaseOptions)
    {
        var name = $"test_{Guid.NewGuid():N}";
        var target = new NpgsqlConnectionStringBuilder(server) { Pooling = false };
        target[ownDatabase ? "Database" : "Search Path"] = name;
        var (create, drop) = ownDatabase
            ? ($"CREATE DATABASE {name} {databaseOptions}", $"DROP DATABASE {name} WITH (FORCE)")
            : ($"CREATE SCHEMA {name}", $"DROP SCHEMA {name} CASCADE");

        await ExecuteAsync(server, create);
        return await new TestDatabase(Engine.Postgres, target.ConnectionString, () => ExecuteAsync(server, drop)).ConnectAsync();
    }

    private static async Task ExecuteAsync(string server, string statement)
    {
        await using var connection = new NpgsqlConnection(server);
        await connection.ExecuteAsync(statement, commandTimeout: 120);
    }

    private async Task<TestDatabase> ConnectAsync()
    {
        Connection = await OpenConnectionAsync();
        return this;
    }
}
