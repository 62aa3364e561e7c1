using Dapper;
using Microsoft.Data.Sqlite;
using Npgsql;
using XPathSql.Tests.Support;

namespace XPathSql.Tests.Storage;

public class OpeningTests
{
    public static TheoryData<Engine> Engines => StoreTesting.Engines;

    public static MatrixTheoryData<Engine, string> OddNames =>
        new(
            [Engine.Sqlite, Engine.Postgres],
            ["a\"; DROP TABLE mine; --", "o'$$ $q$ {node} %_\\ @p $1", "Größe 😀", "1.x", new string('n', 40)]
        );

    [Theory]
    [MemberData(nameof(Engines))]
    public async Task Opening_a_missing_store_creates_nothing(Engine engine)
    {
        await using var database = await TestDatabase.CreateAsync(engine);

        await Assert.ThrowsAsync<StoreNotFoundException>(() => XmlStore.OpenAsync(database.Connection));

        Assert.Empty(Objects(database));
    }

    [Theory]
    [MemberData(nameof(Engines))]
    public async Task A_store_keeps_its_schema_and_proxy_level(Engine engine)
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        await database.StoreAsync("proxy", proxyLevel: 3);

        await (await database.StoreAsync()).LoadTextAsync("a", "<a/>");
        await (await database.StoreAsync(proxyLevel: 1)).LoadTextAsync("b", "<a/>");
        var error = await Assert.ThrowsAsync<StoreException>(() => database.StoreAsync("xeek"));

        Assert.Equal("the store 'xml' has the schema 'proxy', not 'xeek'", error.Message);
        Assert.Equal([3, 1], XmlStore.Open(database.Connection).ListDocuments().Select(document => document.ProxyLevel));
    }

    [Theory]
    [InlineData("", null, null)]
    [InlineData("a\0", null, null)]
    [InlineData("ééééééééééééééééééééé", null, null)]
    [InlineData("xml", "ordpath", null)]
    [InlineData("xml", "summary", 2)]
    [InlineData("xml", "xeek", 0)]
    public async Task Bad_options_are_refused_before_anything_is_made(string name, string? schema, int? level)
    {
        await using var database = await TestDatabase.CreateAsync(Engine.Sqlite);

        await Assert.ThrowsAsync<ArgumentException>(() =>
            XmlStore.OpenOrCreateAsync(
                database.Connection,
                new()
                {
                    Name = name,
                    Schema = schema,
                    ProxyLevel = level,
                }
            )
        );

        Assert.Empty(Objects(database));
    }

    [Theory]
    [InlineData(Engine.Sqlite, "xml_store")]
    [InlineData(Engine.Sqlite, "XML_Node")]
    [InlineData(Engine.Postgres, "xml_store")]
    [InlineData(Engine.Postgres, "xml_node_path")]
    public async Task A_table_in_the_way_is_named_and_left_alone(Engine engine, string table)
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        database.Connection.Execute($"CREATE TABLE {table} (format text); INSERT INTO {table} VALUES ('mine')");

        var error = await Assert.ThrowsAsync<StoreException>(() => database.StoreAsync());

        Assert.Contains($"an object named '{table}'", error.Message);
        Assert.Equal([table], Objects(database));
        Assert.Equal("mine", database.Connection.QuerySingle<string>($"SELECT format FROM {table}"));
    }

    [Theory]
    [MemberData(nameof(Engines))]
    public async Task A_newer_format_is_refused_even_by_a_store_that_is_already_open(Engine engine)
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        var store = await database.StoreAsync();
        store.Execute("UPDATE {store} SET format = 4");
        var before = Objects(database);

        Func<Task>[] calls = [() => database.StoreAsync(), () => store.LoadTextAsync("a", "<a/>"), () => store.DropAsync()];
        foreach (var call in calls)
            Assert.Contains("has format 4", (await Assert.ThrowsAsync<StoreException>(call)).Message);

        Assert.Equal(before, Objects(database));
        Assert.Equal(0, store.Number("SELECT count(*) FROM {node}"));
    }

    [Theory]
    [MemberData(nameof(OddNames))]
    public async Task Names_stay_text_and_dropping_removes_only_the_store(Engine engine, string name)
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        database.Connection.Execute("CREATE TABLE mine (n integer)");
        var store = await XmlStore.OpenOrCreateAsync(database.Connection, new() { Name = name });

        await store.LoadTextAsync(name, StoreTesting.Large(2000));
        await store.LoadTextAsync(name, "<a/>", new() { IfExists = ExistingDocument.Replace });
        await store.CreateViewAsync("my {view}", "//a", [new("a", ".")]);
        await store.CreateViewAsync("my {view}", "//a", [new("b", ".")]);

        Assert.Equal(name, Assert.Single(XmlStore.Open(database.Connection, new() { Name = name }).ListDocuments()).Name);
        Assert.Equal((name, 2), (store.GetInfo().Name, store.GetInfo().Nodes));
        Assert.Empty(await store.CheckAsync());
        await store.DropAsync();
        Assert.Equal(["mine"], Objects(database));
    }

    [Fact]
    public async Task A_read_only_file_opens_and_says_why_it_cannot_load()
    {
        await using var database = await TestDatabase.CreateAsync(Engine.Sqlite);
        await (await database.StoreAsync()).LoadTextAsync("a", "<a/>");
        await using var connection = new SqliteConnection($"Data Source={database.Target};Mode=ReadOnly;Pooling=false");
        connection.Open();

        var store = await XmlStore.OpenOrCreateAsync(connection);

        Assert.Equal(1, store.GetInfo().Documents);
        Assert.Empty(store.Check());
        Assert.Contains("read-only", (await Assert.ThrowsAsync<StoreException>(() => store.LoadTextAsync("b", "<b/>"))).Message);
    }

    [Fact]
    public async Task Reading_needs_only_select_and_loading_needs_no_ownership()
    {
        await using var database = await TestDatabase.CreateAsync(Engine.Postgres);
        await database.StoreAsync();
        var (connection, role) = (database.Connection, new NpgsqlConnectionStringBuilder(database.Target).SearchPath);
        connection.Execute(
            $"CREATE ROLE {role}; GRANT USAGE ON SCHEMA {role} TO {role}; GRANT SELECT ON ALL TABLES IN SCHEMA {role} TO {role}"
        );
        try
        {
            connection.Execute($"SET ROLE {role}");
            var store = await database.StoreAsync();
            Assert.Equal(0, store.GetInfo().Documents);
            Assert.Empty(store.Check());
            var error = await Assert.ThrowsAsync<StoreException>(() => store.LoadTextAsync("a", "<a/>"));
            Assert.Contains("permission denied", error.Message);

            connection.Execute(
                $"RESET ROLE; GRANT INSERT, UPDATE, DELETE ON ALL TABLES IN SCHEMA {role} TO {role}; "
                    + $"GRANT USAGE ON xml_document_seq TO {role}; SET ROLE {role}"
            );
            await store.LoadTextAsync("a", StoreTesting.Large());
            Assert.Empty(store.Check());
        }
        finally
        {
            connection.Execute($"RESET ROLE; DROP OWNED BY {role}; DROP ROLE {role}");
        }
    }

    [Fact]
    public async Task A_server_encoding_other_than_utf8_is_refused_by_name()
    {
        await using var database = await TestDatabase.CreateAsync(
            Engine.Postgres,
            ownDatabase: true,
            "ENCODING 'LATIN1' LOCALE 'C' TEMPLATE template0"
        );

        Assert.Contains("LATIN1", (await Assert.ThrowsAsync<StoreException>(() => database.StoreAsync())).Message);
    }

    [Theory]
    [MemberData(nameof(Engines))]
    public async Task Distributing_without_citus_says_so(Engine engine)
    {
        await using var database = await TestDatabase.CreateAsync(engine);

        var error = await Assert.ThrowsAsync<StoreException>(() =>
            XmlStore.OpenOrCreateAsync(database.Connection, new() { Distributed = true })
        );

        Assert.Contains("Citus extension", error.Message);
        Assert.Empty(Objects(database));
    }

    private static List<string> Objects(TestDatabase database) =>
        database
            .Connection.Query<string>(
                database.Engine == Engine.Sqlite
                    ? "SELECT name FROM sqlite_master WHERE name <> 'sqlite_sequence' ORDER BY 1"
                    : "SELECT relname::text FROM pg_class WHERE relnamespace = current_schema()::regnamespace "
                        + "UNION ALL SELECT proname::text FROM pg_proc WHERE pronamespace = current_schema()::regnamespace ORDER BY 1"
            )
            .AsList();
}
