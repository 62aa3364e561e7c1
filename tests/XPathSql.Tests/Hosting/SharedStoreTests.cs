using System.Data.Common;
using Dapper;
using Microsoft.Data.Sqlite;
using Microsoft.Extensions.DependencyInjection;
using Npgsql;
using XPathSql.Tests.Querying;
using XPathSql.Tests.Storage;
using XPathSql.Tests.Support;

namespace XPathSql.Tests.Hosting;

public class SharedStoreTests
{
    public static TheoryData<Engine> Engines => StoreTesting.Engines;

    [Fact]
    public async Task Every_way_that_a_call_ends_gives_its_connection_back()
    {
        await using var database = await TestDatabase.CreateAsync(Engine.Postgres);
        await using var source = NpgsqlDataSource.Create($"{database.Target};Pooling=true;Maximum Pool Size=1;Timeout=5");
        using var store = new SharedXmlStore(source, createIfMissing: true);
        await store.LoadXmlAsync("<r><t>1</t><t>x</t></r>", "a");

        await store.QueryAsync("//t").FirstAsync();
        var unread = await store.ReadAsync("//none");
        var finished = await store.ReadTableAsync("//t", [new("t", ".")]);
        while (await finished.ReadAsync()) { }
        await Assert.ThrowsAsync<ExpressionException>(() => store.CountAsync("//["));
        await Assert.ThrowsAsync<DocumentException>(() => store.LoadXmlAsync("<r>", "b"));
        var misfit = await Assert.ThrowsAsync<ColumnValueException>(async () =>
            await store.QueryAsync<Tuple<int>>("//t", new { Item1 = "." }).ToListAsync()
        );

        Assert.Equal("/r[1]/t[2]", misfit.Path);
        Assert.False(await unread.ReadAsync());
        Assert.Equal((true, false), (await store.ContainsAsync("a"), store.Contains("b")));
    }

    [Theory]
    [MemberData(nameof(Engines))]
    public async Task It_can_be_used_while_its_results_are_read(Engine engine)
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        using var store = database.Shared();
        await store.LoadXmlAsync("<r><t>1</t><t>2</t></r>", "a");

        await foreach (var node in store.QueryAsync("//t"))
            Assert.Equal(1, await store.CountAsync("//t[. = $value]", new { value = node.Value }));
    }

    [Theory]
    [MemberData(nameof(Engines))]
    public async Task A_store_that_was_made_in_a_transaction_and_rolled_back_or_dropped_is_made_again(Engine engine)
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        using var store = database.Shared();
        await using (await database.Connection.BeginTransactionAsync())
        {
            await store.On(database.Connection).LoadXmlAsync("<a/>", "a");
            Assert.Equal(1, await store.On(database.Connection).CountAsync("/a"));
        }

        await store.LoadXmlAsync("<b/>", "b");
        Assert.Equal(["b"], store.Query("/*").Select(node => node.Name));
        await store.DropAsync();
        Assert.Equal(0, await store.CountAsync("/*"));
    }

    [Theory]
    [MemberData(nameof(Engines))]
    public async Task It_does_not_confuse_two_databases(Engine engine)
    {
        await using var first = await TestDatabase.CreateAsync(engine);
        await using var second = await TestDatabase.CreateAsync(engine);
        using var store = first.Shared();
        await store.LoadXmlAsync("<r><a>1</a><b>2</b></r>", "d");
        await (await second.StoreAsync()).LoadXmlAsync("<r><b>3</b><a>4</a></r>", "d");

        for (var round = 0; round < 3; round++)
        {
            Assert.Equal(["1"], await store.ValuesAsync("//a"));
            Assert.Equal(["4"], await store.On(second.Connection).ValuesAsync("//a"));
        }
    }

    [Fact]
    public async Task Stores_behind_one_connection_string_are_kept_apart()
    {
        await using var database = await TestDatabase.CreateAsync(Engine.Postgres, ownDatabase: true);
        string[] documents = ["<r><a>0</a><b/></r>", "<r><b/><a>1</a></r>"];
        for (var round = 0; round < 6; round++)
        {
            await database.Connection.ExecuteAsync($"CREATE SCHEMA IF NOT EXISTS t{round % 2}; SET search_path = t{round % 2}");
            var store = await database.StoreAsync();
            await store.LoadXmlAsync(documents[round % 2], "d", new() { IfExists = ExistingDocument.Skip });
            Assert.Equal([$"{round % 2}"], await store.ValuesAsync("//a"));
        }

        await database.Connection.ExecuteAsync("SET search_path = public");
        await Assert.ThrowsAsync<StoreNotFoundException>(() => XmlStore.OpenAsync(database.Connection));
    }

    [Fact]
    public async Task A_querys_own_options_are_added_to_the_defaults()
    {
        await using var database = await TestDatabase.CreateAsync(Engine.Sqlite);
        QueryOptions defaults = new()
        {
            Namespaces = new Dictionary<string, string> { ["a"] = "urn:a", ["b"] = "urn:old" },
            DefaultNamespace = "urn:r",
        };
        using var store = database.Shared(new() { QueryDefaults = defaults });
        await store.LoadXmlAsync("<r xmlns='urn:r'><t xmlns='urn:a'>1</t><t xmlns='urn:b'>2</t></r>", "d");

        Assert.Equal(1, await store.CountAsync("/r/a:t | /r/b:t"));
        Assert.Equal(
            2,
            await store.CountAsync(
                "/r/a:t | /r/b:t",
                options: new() { Namespaces = new Dictionary<string, string> { ["b"] = "urn:b" } }
            )
        );
        Assert.Throws<ArgumentException>(() => database.Shared(new() { QueryDefaults = new() { Limit = 1 } }));
    }

    [Fact]
    public async Task Services_get_one_store_for_each_name()
    {
        using var folder = new TempFolder();
        var target = $"Data Source={folder.PathOf("a.db")};Pooling=false";
        await using var services = new ServiceCollection()
            .AddSingleton<DbDataSource>(SqliteFactory.Instance.CreateDataSource(target))
            .AddXmlStore(SqlDialect.Sqlite, target, new() { Name = "archive" })
            .AddXmlStore(createIfMissing: true)
            .BuildServiceProvider();

        await services.GetRequiredService<XmlStore>().LoadXmlAsync("<a/>", "a");

        Assert.Same(services.GetRequiredService<SharedXmlStore>(), services.GetRequiredKeyedService<XmlStore>("xml"));
        await Assert.ThrowsAsync<StoreNotFoundException>(() =>
            services.GetRequiredKeyedService<XmlStore>("archive").CountAsync("/a")
        );
    }

    [Fact]
    public async Task A_private_database_in_memory_is_refused_and_a_shared_one_lasts()
    {
        using var own = new SharedXmlStore(SqlDialect.Sqlite, "Data Source=:memory:", createIfMissing: true);
        using var shared = new SharedXmlStore(
            SqlDialect.Sqlite,
            $"Data Source={Guid.NewGuid()};Mode=Memory;Cache=Shared",
            createIfMissing: true
        );

        Assert.Contains("Cache=Shared", (await Assert.ThrowsAsync<ArgumentException>(() => own.CountAsync("/*"))).Message);
        await shared.LoadXmlAsync("<a/>", "a");
        Assert.Equal(1, await shared.CountAsync("/a"));
        shared.Dispose();
        await Assert.ThrowsAsync<ObjectDisposedException>(() => shared.CountAsync("/a"));
    }

    [Theory]
    [MemberData(nameof(Engines))]
    public async Task Each_failure_has_its_code(Engine engine)
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        using var store = database.Shared();
        await store.LoadXmlAsync(StoreTesting.Large(2000), "a");
        await store.LoadXmlAsync("<r/>", "b");
        (ErrorCode, Func<Task>)[] failures =
        [
            (ErrorCode.InvalidExpression, () => store.CountAsync("$none")),
            (ErrorCode.InvalidDocument, () => store.LoadXmlAsync("<r>", "c")),
            (ErrorCode.InvalidValue, () => store.EvaluateAsync<int>("name(*)", document: "b")),
            (
                ErrorCode.InvalidValue,
                async () => await store.QueryAsync<Tuple<int>>("/r", new { Item1 = "name()" }).ToListAsync()
            ),
            (ErrorCode.DocumentNotFound, () => store.ExportAsync("c", Stream.Null)),
            (ErrorCode.DocumentNotFound, () => store.RemoveAsync("c")),
            (ErrorCode.DocumentExists, () => store.LoadXmlAsync("<r/>", "b")),
            (ErrorCode.SeveralDocuments, () => store.EvaluateAsync<int>("1")),
            (ErrorCode.StoreNotFound, () => XmlStore.OpenAsync(database.Connection, new() { Name = "none" })),
            (ErrorCode.ViewNotFound, () => store.DropViewAsync("none")),
            (ErrorCode.NameTaken, () => store.CreateViewAsync("xml_node", "/r", [new("r", ".")])),
            (ErrorCode.Timeout, () => store.CountAsync(Tour.Endless, options: new() { Timeout = TimeSpan.FromSeconds(0.05) })),
            (
                ErrorCode.StoreFailure,
                () => store.CountAsync("/r", options: new() { Documents = DocumentSet.FromSqlRaw("SELECT no FROM such") })
            ),
        ];

        foreach (var (code, call) in failures)
        {
            var error = await Assert.ThrowsAnyAsync<XPathSqlException>(call);
            Assert.Equal(code, error.Code);
            Assert.DoesNotContain("--", error.Message);
        }

        Assert.Equal(1, await store.CountAsync("/r"));
    }
}
