using System.Data;
using Microsoft.Data.Sqlite;
using Npgsql;
using XPathSql.Tests.Storage;
using XPathSql.Tests.Support;

namespace XPathSql.Tests.Hosting;

public class DriverTests
{
#if NET8_0
    private const int Target = 8;
#else
    private const int Target = 10;
#endif

    [Fact]
    public void The_runtime_and_both_drivers_are_those_of_the_target_framework()
    {
        static int MajorOf<T>() => typeof(T).Assembly.GetName().Version!.Major;

        Assert.Equal(
            (Target, Target, Target),
            (Environment.Version.Major, MajorOf<SqliteConnection>(), MajorOf<NpgsqlConnection>())
        );
    }

    [Fact]
    public async Task Forty_small_loads_into_postgres_all_succeed_and_leave_the_connection_open()
    {
        await using var database = await TestDatabase.CreateAsync(Engine.Postgres);
        var store = await database.StoreAsync();

        for (var number = 0; number < 40; number++)
            await store.LoadXmlAsync("<a/>", $"d{number}");

        Assert.Equal((40, ConnectionState.Open), (await store.CountAsync("/a"), database.Connection.State));
    }
}
