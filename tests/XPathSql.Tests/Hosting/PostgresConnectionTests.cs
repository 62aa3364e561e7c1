using System.Transactions;
using Dapper;
using Npgsql;
using XPathSql.Tests.Storage;
using XPathSql.Tests.Support;

namespace XPathSql.Tests.Hosting;

public class PostgresConnectionTests
{
    /// <summary>The queries among a session's prepared statements, without the settings that go with each.</summary>
    private const string Prepared = "SELECT count(*) FROM pg_prepared_statements WHERE statement LIKE '%xml\\_node%'";

    [Theory]
    [InlineData("Multiplexing=true;Pooling=true")]
    [FullData("Max Auto Prepare=4;Auto Prepare Min Usages=1")]
    [FullData("Command Timeout=60")]
    public async Task Every_call_works_with_this_setting(string setting)
    {
        await using var database = await TestDatabase.CreateAsync(Engine.Postgres);
        await using var source = NpgsqlDataSource.Create($"{database.Target};{setting}");
        await using var connection = await source.OpenConnectionAsync();

        await (await Tour.TakeAsync(connection)).DropAsync();
    }

    [Fact]
    public async Task Every_call_works_on_a_slim_data_source()
    {
        await using var database = await TestDatabase.CreateAsync(Engine.Postgres);
        await using var source = new NpgsqlSlimDataSourceBuilder(database.Target).Build();
        await using var connection = await source.OpenConnectionAsync();
        var old = await FormatTests.RestoreFormat1Async(connection, Engine.Postgres);
        await old.UpgradeAsync();
        await old.DropAsync();

        await (await Tour.TakeAsync(connection)).DropAsync();
    }

    [Fact]
    public async Task Prepared_statements_do_not_pile_up_under_a_store_for_each_request()
    {
        await using var database = await TestDatabase.CreateAsync(Engine.Postgres);
        var writer = await database.StoreAsync();
        await using var source = NpgsqlDataSource.Create($"{database.Target};Pooling=true;Maximum Pool Size=1");
        async Task<long> RequestAsync(string xpath, int most)
        {
            await using var connection = await source.OpenConnectionAsync();
            var store = await XmlStore.OpenAsync(connection, new() { MaxPreparedStatements = most });
            Assert.Equal(
                (1, 1),
                (await store.CountAsync(xpath, new { v = "x" }), await store.CountAsync(xpath, new { v = "x" }))
            );
            return await connection.ExecuteScalarAsync<long>(Prepared);
        }

        await writer.LoadTextAsync("first", "<r><t>x</t></r>");
        Assert.Equal(0, await RequestAsync("//t[. = $v]", most: 0));
        for (var request = 0; request < 10; request++)
        {
            await writer.LoadTextAsync($"{request}", $"<r><n{request}/></r>");
            Assert.Equal(1, await RequestAsync("//t[. = $v]", most: 5));
        }

        for (var request = 1; request <= 10; request++)
            Assert.Equal(Math.Min(1 + request, 5), await RequestAsync($"//t[. = $v][string-length() <= {request}]", most: 5));
    }

    [Fact]
    public async Task A_session_that_was_reset_still_answers()
    {
        await using var database = await TestDatabase.CreateAsync(Engine.Postgres);
        var store = await database.StoreAsync();
        await store.LoadTextAsync("a", "<r><t/></r>");
        Assert.Equal((1, 1, 1), (store.Count("//t"), store.Count("//t"), store.Number(Prepared)));

        store.Execute("DISCARD ALL");
        await using var transaction = await database.Connection.BeginTransactionAsync();

        Assert.Equal((1, 1), (store.Count("//t"), store.Count("//t")));
    }

    [Fact]
    public async Task Results_that_are_still_to_be_read_hold_no_transaction()
    {
        await using var database = await TestDatabase.CreateAsync(Engine.Postgres);
        var store = await database.StoreAsync();
        await store.LoadTextAsync("a", "<r><t/><t/></r>");
        var (other, process) = (await database.OpenConnectionAsync(), ((NpgsqlConnection)database.Connection).ProcessID);

        await using var results = await store.ReadAsync("//t");

        await Eventually.TrueAsync(() =>
            other.ExecuteScalar<string>($"SELECT state FROM pg_stat_activity WHERE pid = {process}") == "idle"
        );
        Assert.True(await results.ReadAsync());
    }

    [Fact]
    public async Task A_transaction_scope_keeps_its_work_and_its_settings_across_connections()
    {
        await using var database = await TestDatabase.CreateAsync(Engine.Postgres);
        var seen = await database.StoreAsync();
        await using var source = NpgsqlDataSource.Create($"{database.Target};Pooling=true;Command Timeout=20");
        using (var scope = new TransactionScope(TransactionScopeAsyncFlowOption.Enabled))
        {
            await using var connection = await source.OpenConnectionAsync();
            var store = await XmlStore.OpenAsync(connection);
            await store.LoadTextAsync("a", "<r><t/><t/></r>");
            await using (await store.ReadAsync("//t"))
            {
                await connection.CloseAsync();
                await connection.OpenAsync();
                await store.LoadTextAsync("b", "<r/>");
            }

            Assert.Equal(["on,0"], store.Rows("SELECT current_setting('enable_seqscan'), current_setting('lock_timeout')"));
            scope.Complete();
        }

        Assert.Equal(["a", "b"], seen.ListDocuments().Select(document => document.Name));
    }

    [Fact]
    public async Task A_connection_that_does_not_speak_UTF8_is_refused_whenever_it_begins_to()
    {
        await using var database = await TestDatabase.CreateAsync(Engine.Postgres);
        var store = await database.StoreAsync();
        await using var legacy = new NpgsqlConnection($"{database.Target};Client Encoding=WIN1252");
        await legacy.OpenAsync();
        store.Execute("SET client_encoding = 'LATIN1'");

        Assert.Contains(
            "encoding is WIN1252",
            (await Assert.ThrowsAsync<StoreException>(() => XmlStore.OpenAsync(legacy))).Message
        );
        Assert.Contains(
            "encoding is LATIN1",
            (await Assert.ThrowsAsync<StoreException>(() => store.LoadTextAsync("a", "<a>é</a>"))).Message
        );

        store.Execute("RESET client_encoding");
        await store.LoadTextAsync("a", "<a>é</a>");
        Assert.Equal("é", store.Evaluate<string>("/a"));
    }
}
