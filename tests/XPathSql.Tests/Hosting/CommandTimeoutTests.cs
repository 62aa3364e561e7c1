using System.Data.Common;
using Microsoft.Data.Sqlite;
using Npgsql;
using XPathSql.Tests.Storage;
using XPathSql.Tests.Support;

namespace XPathSql.Tests.Hosting;

public class CommandTimeoutTests
{
    public static TheoryData<Engine> Engines => StoreTesting.Engines;

    [FullTheory]
    [MemberData(nameof(Engines))]
    public async Task It_stops_a_query_unless_that_has_its_own_and_spares_a_slow_reader(Engine engine)
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        await (await database.StoreAsync()).LoadTextAsync("a", StoreTesting.Large());
        await using var connection = await ConnectAsync(database);
        var store = await XmlStore.OpenAsync(connection);
        await using var transaction = await connection.BeginTransactionAsync();

        var stopped = await Assert.ThrowsAsync<StoreException>(() => store.CountAsync(Tour.Endless));
        var own = await Assert.ThrowsAsync<StoreException>(() =>
            store.CountAsync(Tour.Endless, options: new() { Timeout = TimeSpan.FromSeconds(1.5) })
        );
        await using var results = await store.ReadAsync("//item");
        await Task.Delay(1100);
        var count = 0;
        while (await results.ReadAsync())
            count++;

        Assert.Contains("command timeout of 1 s", stopped.Message);
        Assert.Contains("its timeout of 1.5 s", own.Message);
        Assert.Equal(6000, count);
    }

    [Theory]
    [MemberData(nameof(Engines))]
    public async Task It_ends_a_wait_for_a_lock(Engine engine)
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        var holder = await database.StoreAsync();
        await using var connection = await ConnectAsync(database);
        var store = await XmlStore.OpenAsync(connection);
        holder.Execute(engine == Engine.Sqlite ? "BEGIN EXCLUSIVE" : "BEGIN; LOCK {store}");

        await Assert.ThrowsAsync<StoreException>(() => store.CountAsync("//a"));
        Assert.Contains("locked", (await Assert.ThrowsAsync<StoreException>(() => store.LoadTextAsync("a", "<a/>"))).Message);
        var patient = store.CountAsync("//a", options: new() { Timeout = TimeSpan.FromMinutes(2) });
        await Task.Delay(1300);
        holder.Execute("COMMIT;");

        Assert.Equal(0, await patient);
    }

    [Fact]
    public async Task A_load_that_waits_for_a_table_can_be_stopped_without_harm_to_the_callers_transaction()
    {
        await using var database = await TestDatabase.CreateAsync(Engine.Postgres);
        var holder = await database.StoreAsync();
        await using var connection = await ConnectAsync(database);
        var (timed, patient) = (
            await XmlStore.OpenAsync(connection),
            await XmlStore.OpenAsync(await database.OpenConnectionAsync())
        );
        holder.Execute("CREATE TABLE own (n integer)");
        holder.Execute("BEGIN; LOCK {node} IN SHARE MODE");
        using var cancellation = new CancellationTokenSource(300);

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() =>
            patient.LoadAsync(new StringReader("<a/>"), "a", null, cancellation.Token)
        );
        timed.Execute("BEGIN; INSERT INTO own VALUES (1)");
        Assert.Contains("locked", (await Assert.ThrowsAsync<StoreException>(() => timed.LoadTextAsync("a", "<a/>"))).Message);
        timed.Execute("COMMIT;");

        Assert.Equal(["1"], patient.Rows("SELECT n FROM own"));
    }

    [Fact]
    public async Task It_does_not_limit_a_commit_or_the_preparing_of_a_query_that_has_its_own()
    {
        await using var database = await TestDatabase.CreateAsync(Engine.Postgres);
        var holder = await database.StoreAsync();
        holder.Execute(
            "CREATE FUNCTION slow() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN PERFORM pg_sleep(1.3); RETURN NULL; END'; "
                + "CREATE CONSTRAINT TRIGGER slow AFTER INSERT ON {document} INITIALLY DEFERRED "
                + "FOR EACH ROW EXECUTE FUNCTION slow()"
        );
        await using var connection = await ConnectAsync(database);
        var store = await XmlStore.OpenAsync(connection);
        QueryOptions options = new() { Timeout = TimeSpan.FromMinutes(2) };
        await store.LoadTextAsync("a", "<a/>");
        Assert.Equal(1, await store.CountAsync("//a", options: options));

        holder.Execute("BEGIN; LOCK {node}");
        var second = store.CountAsync("//a", options: options);
        await Task.Delay(1300);
        holder.Execute("COMMIT;");

        Assert.Equal(1, await second);
    }

    private static async Task<DbConnection> ConnectAsync(TestDatabase database)
    {
        DbConnection connection =
            database.Engine == Engine.Sqlite
                ? new SqliteConnection($"Data Source={database.Target};Pooling=false;Command Timeout=1")
                : new NpgsqlConnection($"{database.Target};Command Timeout=1");
        await connection.OpenAsync();
        return connection;
    }
}
