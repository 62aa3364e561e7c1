using System.Data;
using System.Data.Common;
using System.Diagnostics.CodeAnalysis;
using Dapper;
using Microsoft.Data.Sqlite;
using XPathSql.Tests.Querying;
using XPathSql.Tests.Storage;
using XPathSql.Tests.Support;

namespace XPathSql.Tests.Hosting;

public class SqliteConnectionTests
{
    [Fact]
    public async Task Stopping_a_query_spares_the_connections_other_readers()
    {
        await using var database = await TestDatabase.CreateAsync(Engine.Sqlite);
        var store = await database.StoreAsync();
        await store.LoadTextAsync("a", StoreTesting.Large());
        using var own = database.Connection.ExecuteReader("SELECT id FROM xml_path");
        await using var items = store.QueryAsync("//item").GetAsyncEnumerator();
        Assert.True(own.Read() && await items.MoveNextAsync());

        await Assert.ThrowsAsync<StoreException>(() =>
            store.CountAsync(Tour.Endless, options: new() { Timeout = TimeSpan.FromSeconds(0.1) })
        );

        Assert.True(own.Read() && own.Read());
        Assert.True(await items.MoveNextAsync() && await items.MoveNextAsync());
    }

    [Theory]
    [InlineData("Default")]
    [InlineData("Shared")]
    public async Task A_call_waits_for_a_lock_without_holding_its_thread(string cache)
    {
        await using var database = await TestDatabase.CreateAsync(Engine.Sqlite);
        await using var first = await ConnectAsync(database, $"Cache={cache}");
        await using var second = await ConnectAsync(database, $"Cache={cache}");
        var (holder, store) = (await XmlStore.OpenOrCreateAsync(first), await XmlStore.OpenAsync(second));
        Func<Task>[] calls =
        [
            () => store.LoadTextAsync("waiting", "<r/>"),
            async () => Assert.Equal(3, await store.CountAsync("/r")),
            async () => Assert.Equal(4, (await store.ListDocumentsAsync()).Count),
        ];

        // Only this thread can end each wait, so a call that kept it would never return.
        foreach (var (index, call) in calls.Index())
        {
            holder.Execute("BEGIN EXCLUSIVE");
            await holder.LoadTextAsync($"held {index}", "<r/>");
            var waiting = call();
            Assert.False(waiting.IsCompleted, waiting.Exception?.ToString());
            holder.Execute("COMMIT;");
            await waiting;
        }

        using var reading = first.ExecuteReader("SELECT id FROM xml_node");
        var loading = store.LoadTextAsync("last", "<r/>");
        await Task.Delay(100);
        Assert.False(loading.IsCompleted);
        reading.Close();
        await loading;
    }

    [Fact]
    public async Task A_write_on_a_snapshot_that_is_too_old_fails_without_waiting()
    {
        await using var database = await TestDatabase.CreateAsync(Engine.Sqlite);
        var store = await database.StoreAsync();
        store.Execute("PRAGMA journal_mode = WAL");
        var other = await XmlStore.OpenAsync(await database.OpenConnectionAsync());
        using var own = database.Connection.ExecuteReader("SELECT id FROM xml_path");
        await other.LoadTextAsync("a", "<a/>");

        var error = await Assert.ThrowsAsync<StoreException>(() => store.LoadTextAsync("b", "<b/>"));

        Assert.StartsWith("another connection has written since", error.Message);
    }

    [Fact]
    public async Task A_write_that_would_deadlock_over_the_callers_reader_fails_without_waiting()
    {
        await using var database = await TestDatabase.CreateAsync(Engine.Sqlite);
        var store = await database.StoreAsync();
        var other = await XmlStore.OpenAsync(await database.OpenConnectionAsync());
        using var own = database.Connection.ExecuteReader("SELECT id FROM xml_path");
        other.Execute("BEGIN IMMEDIATE");

        Assert.Contains(
            "has a reader open",
            (await Assert.ThrowsAsync<StoreException>(() => store.LoadTextAsync("b", "<b/>"))).Message
        );
    }

    [Fact]
    public async Task A_write_can_be_cancelled_while_it_finishes_an_open_result()
    {
        await using var database = await TestDatabase.CreateAsync(Engine.Sqlite);
        var store = await database.StoreAsync();
        await store.LoadTextAsync("a", "<r/>");
        await store.LoadTextAsync("b", StoreTesting.Large());
        await using var results = await store.ReadAsync(Tour.Endless);
        Assert.True(await results.ReadAsync());
        using var cancellation = new CancellationTokenSource(100);

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => store.RemoveAsync("a", cancellation.Token));

        await Assert.ThrowsAsync<StoreException>(async () => await results.ReadAsync());
        Assert.Equal(2, store.ListDocuments().Count);
    }

    [Fact]
    public async Task A_query_within_a_write_is_cancelled_without_harm_to_the_callers_transaction()
    {
        await using var database = await TestDatabase.CreateAsync(Engine.Sqlite);
        var store = await database.StoreAsync();
        await using var transaction = await database.Connection.BeginTransactionAsync();
        await store.LoadTextAsync("a", StoreTesting.Large());
        const string endless = "WITH RECURSIVE n AS (SELECT 1 UNION ALL SELECT 1 FROM n) SELECT count(*) FROM n";
        var inner = store.Session.Database;
        Func<CancellationToken, Task>[] calls =
        [
            token => store.UpdateAsync($"//item[{Tour.Endless} > 0]", XmlChange.Delete(), cancellationToken: token),
            token => inner.With(token).WriteAsync(_ => inner.With(token).ExecuteAsync(endless)),
        ];

        foreach (var call in calls)
        {
            using var cancellation = new CancellationTokenSource(200);
            await Assert.ThrowsAnyAsync<OperationCanceledException>(() => call(cancellation.Token));
        }

        await transaction.CommitAsync();
        Assert.Equal(6000, store.Count("//item"));
    }

    [Fact]
    public async Task A_transaction_that_ended_behind_its_objects_back_is_dealt_with()
    {
        await using var database = await TestDatabase.CreateAsync(Engine.Sqlite);
        var store = await database.StoreAsync();
        await using (await database.Connection.BeginTransactionAsync())
        {
            store.Execute("COMMIT;");
            await store.LoadTextAsync("a", "<a/>");
            Assert.Equal(1, store.Count("/a"));

            store.Execute("BEGIN; DELETE FROM {document}; ROLLBACK");
            Assert.Contains("has rolled back", Assert.Throws<StoreException>(() => store.Count("/a")).Message);
        }

        Assert.Equal(1, store.Count("/a"));
    }

    [Fact]
    public async Task A_load_does_not_take_over_a_write_that_the_caller_is_still_reading()
    {
        await using var database = await TestDatabase.CreateAsync(Engine.Sqlite);
        var store = await database.StoreAsync();
        store.Execute("CREATE TABLE own (n integer)");

        using (database.Connection.ExecuteReader("INSERT INTO own VALUES (1), (2) RETURNING n"))
        {
            Assert.Equal(0, await store.CountAsync("/*"));
            Assert.Contains(
                "still being read",
                (await Assert.ThrowsAsync<StoreException>(() => store.LoadTextAsync("a", "<a"))).Message
            );
        }

        Assert.Equal(["1", "2"], store.Rows("SELECT n FROM own"));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(100)]
    public async Task Documents_may_be_replaced_while_their_nodes_are_being_read(int mostPrepared)
    {
        await using var database = await TestDatabase.CreateAsync(Engine.Sqlite);
        var store = await XmlStore.OpenOrCreateAsync(database.Connection, new() { MaxPreparedStatements = mostPrepared });
        await store.LoadTextAsync("a", "<r><t>1</t><t/></r>");
        await store.LoadTextAsync("b", "<r><t>2</t></r>");

        foreach (var node in store.Query("/r").Take(10))
        {
            Assert.Equal((2, 3), (store.Query("/r").Count(), store.Count("//t")));
            await store.LoadTextAsync(
                node.Document,
                node.Xml.Replace("<r>", "<r><new/>"),
                new() { IfExists = ExistingDocument.Replace }
            );
        }

        Assert.Equal(["<r><new/><t>1</t><t/></r>", "<r><new/><t>2</t></r>"], await store.MarkupAsync("/r"));
    }

    [Fact]
    public async Task A_view_that_calls_the_librarys_functions_works_once_its_store_is_opened()
    {
        await using var database = await TestDatabase.CreateAsync(Engine.Sqlite);
        var store = await database.StoreAsync();
        await store.LoadTextAsync("a", "<t>3</t>");
        Assert.NotEmpty((await store.CreateViewAsync("halves", "/t", [new("half", "string(. div 2)")])).CustomOperations);

        var opened = await XmlStore.OpenAsync(await database.OpenConnectionAsync());

        Assert.Equal(["1.5"], opened.Rows("SELECT half FROM halves"));
    }

    [Fact]
    public async Task A_size_that_counts_other_tables_says_so()
    {
        await using var database = await TestDatabase.CreateAsync(Engine.Sqlite);
        var store = await database.StoreAsync();
        var before = store.GetInfo().StoredBytes;

        await (await XmlStore.OpenOrCreateAsync(database.Connection, new() { Name = "other" })).LoadTextAsync(
            "a",
            StoreTesting.Large()
        );

        Assert.Equal(store.GetInfo().StoredBytes > before, store.GetInfo().StoredBytesAreWholeFile);
    }

    [Fact]
    public async Task A_wrapped_connection_is_refused_with_what_to_pass()
    {
        await using var wrapper = new Wrapper();

        var error = await Assert.ThrowsAsync<ArgumentException>(() => XmlStore.OpenAsync(wrapper));

        Assert.Contains(
            "a Wrapper is not a SqliteConnection or an NpgsqlConnection; if it wraps one, pass that one",
            error.Message
        );
    }

    private static async Task<SqliteConnection> ConnectAsync(TestDatabase database, string settings)
    {
        var connection = new SqliteConnection($"Data Source={database.Target};Pooling=false;{settings}");
        await connection.OpenAsync();
        return connection;
    }

    private sealed class Wrapper : DbConnection
    {
        [AllowNull]
        public override string ConnectionString { get; set; } = "";

        public override string Database => "";

        public override string DataSource => "";

        public override string ServerVersion => "";

        public override ConnectionState State => ConnectionState.Open;

        public override void ChangeDatabase(string databaseName) => throw new NotSupportedException();

        public override void Close() { }

        public override void Open() { }

        protected override DbTransaction BeginDbTransaction(IsolationLevel isolationLevel) => throw new NotSupportedException();

        protected override DbCommand CreateDbCommand() => throw new NotSupportedException();
    }
}
