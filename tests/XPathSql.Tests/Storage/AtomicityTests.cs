using System.Data;
using Dapper;
using Npgsql;
using XPathSql.Tests.Support;

namespace XPathSql.Tests.Storage;

public class AtomicityTests
{
    private static readonly LoadOptions Replace = new() { IfExists = ExistingDocument.Replace };

    public static TheoryData<Engine> Engines => StoreTesting.Engines;

    [Theory]
    [MemberData(nameof(Engines))]
    public async Task A_large_document_that_fails_at_its_end_changes_nothing(Engine engine)
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        var store = await database.StoreAsync();

        await Assert.ThrowsAsync<DocumentException>(() => store.LoadTextAsync("a", StoreTesting.Large(whole: false)));
        Assert.Empty(store.Check());
        await store.LoadTextAsync("a", "<kept/>");
        var before = Contents(store);
        await Assert.ThrowsAsync<DocumentException>(() => store.LoadTextAsync("a", StoreTesting.Large(whole: false), Replace));

        Assert.Equal(before, Contents(store));
    }

    [Theory]
    [InlineData(Engine.Sqlite, true)]
    [InlineData(Engine.Sqlite, false)]
    [InlineData(Engine.Postgres, true)]
    [InlineData(Engine.Postgres, false)]
    public async Task Documents_commit_or_roll_back_with_the_rows_of_the_caller(Engine engine, bool commit)
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        database.Connection.Execute("CREATE TABLE orders (n integer)");
        await database.StoreAsync();

        await using (var transaction = await database.Connection.BeginTransactionAsync())
        {
            database.Connection.Execute("INSERT INTO orders VALUES (1)", transaction: transaction);
            var joined = await XmlStore.OpenOrCreateAsync(database.Connection, transaction: transaction);
            await joined.LoadTextAsync("good", StoreTesting.Large());
            await Assert.ThrowsAsync<DocumentException>(() => joined.LoadTextAsync("bad", StoreTesting.Large(whole: false)));
            await (commit ? transaction.CommitAsync() : transaction.RollbackAsync());
        }

        var store = await XmlStore.OpenAsync(await database.OpenConnectionAsync());
        Assert.Equal(commit ? (1, 1) : (0, 0), (store.Number("SELECT count(*) FROM orders"), store.ListDocuments().Count));
        Assert.Empty(store.Check());
    }

    [Theory]
    [MemberData(nameof(Engines))]
    public async Task A_transaction_begun_in_sql_is_joined_too(Engine engine)
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        database.Connection.Execute("BEGIN TRANSACTION");
        await (await database.StoreAsync()).LoadTextAsync("a", "<a/>");

        database.Connection.Execute("ROLLBACK TRANSACTION");

        await Assert.ThrowsAsync<StoreNotFoundException>(() => XmlStore.OpenAsync(database.Connection));
    }

    [Theory]
    [MemberData(nameof(Engines))]
    public async Task Cancelling_a_load_spares_the_transaction_of_the_caller(Engine engine)
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        var store = await database.StoreAsync();
        using var cancellation = new CancellationTokenSource();
        await using var transaction = await database.Connection.BeginTransactionAsync();
        await store.LoadTextAsync("kept", "<a/>");

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() =>
            store.LoadAsync(new PausingReader(StoreTesting.Large(), cancellation.Cancel), "lost", null, cancellation.Token)
        );

        await transaction.CommitAsync();
        Assert.Equal("kept", Assert.Single(store.ListDocuments()).Name);
        Assert.Empty(store.Check());
    }

    [Theory]
    [MemberData(nameof(Engines))]
    public async Task Cancelling_while_indexes_are_built_restores_them_and_the_settings(Engine engine)
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        var store = await database.StoreAsync();
        using var cancellation = new CancellationTokenSource();
        var settings = Settings();

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() =>
            store.LoadAsync(
                new StringReader(StoreTesting.Large()),
                "a",
                new() { Progress = new Reported(report => (report.Indexing ? cancellation : null)?.Cancel()) },
                cancellation.Token
            )
        );

        Assert.Empty(store.ListDocuments());
        Assert.Empty(store.Check());
        await store.LoadTextAsync("a", StoreTesting.Large());
        Assert.Equal(settings, Settings());

        List<string> Settings() =>
            engine == Engine.Sqlite
                ? [.. store.Rows("PRAGMA cache_size"), .. store.Rows("PRAGMA threads")]
                : store.Rows("SHOW ALL");
    }

    [Fact]
    public async Task A_full_file_keeps_earlier_documents_and_the_next_load_works()
    {
        await using var database = await TestDatabase.CreateAsync(Engine.Sqlite);
        var store = await database.StoreAsync();
        await store.LoadTextAsync("a", "<kept/>");
        var before = Contents(store);
        store.Rows($"PRAGMA max_page_count = {store.Number("PRAGMA page_count") + 20}");

        var error = await Assert.ThrowsAsync<StoreException>(() => store.LoadTextAsync("a", StoreTesting.Large(), Replace));

        Assert.Contains("full", error.Message);
        Assert.Equal(before, Contents(store));
        Assert.Equal(LoadStatus.Loaded, (await store.LoadTextAsync("b", "<b/>")).Status);
    }

    [Fact]
    public async Task A_connection_lost_during_a_load_is_a_store_error_and_changes_nothing()
    {
        await using var database = await TestDatabase.CreateAsync(Engine.Postgres);
        var store = await database.StoreAsync();
        await store.LoadTextAsync("a", "<kept/>");
        var before = Contents(store);
        var (other, process) = (await database.OpenConnectionAsync(), ((NpgsqlConnection)database.Connection).ProcessID);
        var source = new PausingReader(
            StoreTesting.Large(30_000),
            () => other.Execute($"SELECT pg_terminate_backend({process}, 9000)")
        );

        var error = await Assert.ThrowsAsync<StoreException>(() => store.LoadAsync(source, "a", Replace));

        Assert.Contains("connection", error.Message);
        Assert.Equal(before, Contents(await XmlStore.OpenAsync(other)));
    }

    [Fact]
    public async Task A_transaction_with_an_old_snapshot_cannot_repeat_a_name()
    {
        await using var database = await TestDatabase.CreateAsync(Engine.Postgres);
        var store = await database.StoreAsync();
        for (var document = 0; document < 4; document++)
            await store.LoadTextAsync($"{document}", "<a/>");
        await using var transaction = await database.Connection.BeginTransactionAsync(IsolationLevel.RepeatableRead);
        store.ListDocuments();
        await (await XmlStore.OpenAsync(await database.OpenConnectionAsync())).LoadTextAsync("same", "<a/>");

        var error = await Assert.ThrowsAsync<StoreException>(() => store.LoadTextAsync("same", "<a/>"));

        Assert.Contains("try again", error.Message);
    }

    private static List<string> Contents(XmlStore store) =>
        [
            .. new[] { "store", "document", "name", "path", "node", "xmlns", "id", "census" }.SelectMany(table =>
                store.Rows($"SELECT * FROM {{{table}}}").Order()
            ),
        ];
}
