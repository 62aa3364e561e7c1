using System.Data.Common;
using Dapper;
using Microsoft.Data.Sqlite;
using Npgsql;
using XPathSql.Tests.Hosting.Model;
using XPathSql.Tests.Storage;
using XPathSql.Tests.Support;

namespace XPathSql.Tests.Hosting;

/// <summary>
/// Random histories of an application that mixes the library's calls with its own SQL, compared with a model.
/// XPATHSQL_TEST_HISTORIES says how many each database gets, and XPATHSQL_TEST_SEED which.
/// </summary>
public class ModelTests
{
    public static TheoryData<Engine> Engines => StoreTesting.Engines;

    [Theory]
    [MemberData(nameof(Engines))]
    public async Task No_history_loses_a_write_or_gives_a_stale_answer(Engine engine)
    {
        await using var database = await CreateAsync(engine);
        foreach (var (index, history) in Histories.Sample(History.Any).Take(Histories.Count(100)).Index())
        {
            if (await FailureAsync(database, history) is not { } failure)
                continue;
            var steps = await Histories.ShrinkAsync(
                history.Steps,
                async fewer => await FailureAsync(database, history with { Steps = fewer }) is not null
            );
            var smallest = history with { Steps = steps };
            Assert.Fail(
                $"History {index} of seed {Histories.Seed}:\n{smallest}\n{await FailureAsync(database, smallest) ?? failure}"
            );
        }
    }

    [Theory]
    [MemberData(nameof(Engines))]
    public Task A_row_inserted_before_a_finished_reader_is_disposed_stays(Engine engine) =>
        AssertHoldsAsync(
            engine,
            new(Act.Ask, 0, 1, 2),
            new(Act.Load, 0, 1, 0),
            new(Act.OpenReader, 2, 1, 0),
            new(Act.Insert, 0, 1, 0),
            new(Act.DisposeReader, 0, 1, 0)
        );

    [Theory]
    [MemberData(nameof(Engines))]
    public Task A_connection_that_was_opened_again_answers_from_its_own_transaction(Engine engine) =>
        AssertHoldsAsync(
            engine,
            new(Act.Load, 0, 1, 0),
            new(Act.Ask, 0, 1, 2),
            new(Act.Reopen, 0, 1, 0),
            new(Act.Ask, 0, 1, 2),
            new(Act.Reopen, 0, 1, 0),
            new(Act.Begin, 0, 1, 1),
            new(Act.Replace, 0, 9, 0)
        );

    private static async Task AssertHoldsAsync(Engine engine, params Step[] steps)
    {
        await using var database = await CreateAsync(engine);
        Assert.Null(await FailureAsync(database, new(Pooling: false, steps)));
        Assert.Null(await FailureAsync(database, new(Pooling: true, steps)));
    }

    private static async Task<TestDatabase> CreateAsync(Engine engine)
    {
        var database = await TestDatabase.CreateAsync(engine);
        await database.StoreAsync();
        await database.Connection.ExecuteAsync("CREATE TABLE own (n integer)");
        return database;
    }

    private static async Task<Exception?> FailureAsync(TestDatabase database, History history)
    {
        var other = await XmlStore.OpenAsync(database.Connection, new() { BusyTimeout = TimeSpan.FromSeconds(5) });
        other.Execute(
            """
            DELETE FROM own; DELETE FROM {node}; DELETE FROM {xmlns}; DELETE FROM {census}; DELETE FROM {document};
            DELETE FROM {path} WHERE id > 0; UPDATE {path} SET nodes = 0; UPDATE {store} SET generation = generation + 1
            """
        );
        var connection = Connect();
        try
        {
            await connection.OpenAsync();
            return await Record.ExceptionAsync(() =>
                new Application(database.Engine, connection, Connect, other).RunAsync(history.Steps)
            );
        }
        finally
        {
            if (connection is SqliteConnection embedded)
                SqliteConnection.ClearPool(embedded);
            else
                NpgsqlConnection.ClearPool((NpgsqlConnection)connection);
            await connection.DisposeAsync();
        }

        DbConnection Connect() =>
            database.Engine == Engine.Sqlite
                ? new SqliteConnection($"Data Source={database.Target};Pooling={history.Pooling};Default Timeout=5")
                : new NpgsqlConnection(
                    new NpgsqlConnectionStringBuilder(database.Target) { Pooling = history.Pooling }.ConnectionString
                );
    }
}
