using System.Data;
using Dapper;
using Microsoft.EntityFrameworkCore;
using XPathSql.Tests.Cli;
using XPathSql.Tests.Querying;
using XPathSql.Tests.Storage;
using XPathSql.Tests.Support;

namespace XPathSql.Tests.Hosting;

public class EntityFrameworkTests
{
    public static TheoryData<Engine> Engines => StoreTesting.Engines;

    public static TheoryData<Engine, string> EnginesAndSchemas => StoreTesting.EnginesAndSchemas();

    [Theory]
    [MemberData(nameof(Engines))]
    public async Task Two_translations_with_braces_and_at_signs_go_into_one_query(Engine engine)
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        await using var db = Context(database);
        var store = await database.StoreAsync();
        await store.LoadXmlAsync("<r><t k='{0}'>2026-01-02</t><t k='b'>2026-01-03</t></r>", "a");
        XPathColumn[] columns = [new("Value", "@k"), new("@xpath1 {0}", ".", XPathColumnType.Date)];
        var first = (await store.TranslateTableAsync("//t[@k = $k]", columns, new { k = "{0}" })).ToFormattableString();
        var second = (await store.TranslateTableAsync("//t[@k = $k]", columns, new { k = "b" })).ToFormattableString();

        var both = db
            .Database.SqlQuery<string>(first)
            .Concat(db.Database.SqlQueryRaw<string>(second.Format, second.GetArguments()!));

        Assert.Equal(["b", "{0}"], (await both.ToListAsync()).Order(StringComparer.Ordinal));
    }

    [Fact]
    public async Task The_retrying_strategy_repeats_a_load_that_met_a_newer_catalogue()
    {
        await using var database = await TestDatabase.CreateAsync(Engine.Postgres);
        await using var db = Context(database);
        using var store = database.Shared();
        await store.LoadXmlAsync("<r/>", "seed");
        var attempts = 0;
        async Task LoadAsync(bool isOvertaken)
        {
            await using var transaction = await database.Connection.BeginTransactionAsync(IsolationLevel.Serializable);
            await database.Connection.ExecuteAsync("SELECT 1");
            if (isOvertaken)
                await store.LoadXmlAsync($"<rival{attempts}/>", $"rival {attempts}");
            await store.On(database.Connection).LoadXmlAsync("<mine/>", "mine");
            await transaction.CommitAsync();
        }

        var alone = await Assert.ThrowsAsync<StoreException>(() => LoadAsync(isOvertaken: true));
        await db.Database.CreateExecutionStrategy().ExecuteAsync(() => LoadAsync(isOvertaken: ++attempts == 1));

        Assert.Equal((ErrorCode.Transient, 2, true), (alone.Code, attempts, await store.ContainsAsync("mine")));
    }

    [FullTheory]
    [MemberData(nameof(EnginesAndSchemas))]
    public async Task The_scripts_make_and_drop_a_store_in_the_databases_own_shell(Engine engine, string schema)
    {
        await using var space = await Workspace.CreateAsync(engine);
        var dialect = engine == Engine.Sqlite ? SqlDialect.Sqlite : SqlDialect.Postgres;

        await space.SqlAsync(XmlStoreScripts.Create(dialect, new() { Schema = schema }));
        await space.LinesAsync("load", "books.xml", "--schema", schema);
        await space.LinesAsync("check");
        Assert.Equal(["63.75"], await space.LinesAsync("query", "sum(//price)"));
        await space.SqlAsync(XmlStoreScripts.Drop(dialect, new() { Schema = schema }));

        Assert.Empty(await space.TablesAsync());
    }

    [Fact]
    public async Task A_store_in_a_named_schema_keeps_to_it_whatever_the_search_path()
    {
        await using var database = await TestDatabase.CreateAsync(Engine.Postgres, ownDatabase: true);
        var namesake = await database.StoreAsync();
        await namesake.LoadXmlAsync("<t>public</t>", "kept");
        await namesake.CreateViewAsync("texts", "//t", [new("t", ".")]);
        XmlStoreOptions options = new() { DatabaseSchema = "My {doc}\"s" };

        var store = await Tour.TakeAsync(database.Connection, options);
        await store.FlattenAsync("flat", "/r");
        await store.LoadXmlAsync("<r><t>2</t><t>3</t></r>", "more");

        Assert.Equal((3, 3), (Count("texts"), Count("flat_t")));
        Assert.Equal(5, await store.EvaluateAsync<int>("sum(//t) div 1", document: "more"));
        Assert.Equal(
            3,
            database
                .Connection.Query(
                    XmlStore
                        .TranslateFor(SqlDialect.Postgres, "//t", store: options, translation: new() { InlineValues = true })
                        .Text
                )
                .Count()
        );
        await store.DropAsync();
        Assert.Equal(
            0,
            database.Connection.ExecuteScalar<int>(
                "SELECT count(*) FROM pg_class WHERE relnamespace::regnamespace::text LIKE '%My%'"
            )
        );
        Assert.Equal(["public"], database.Connection.Query<string>("SELECT t FROM texts"));
        Assert.Equal(["public"], await namesake.ValuesAsync("//t"));

        int Count(string table) => database.Connection.ExecuteScalar<int>($"SELECT count(*) FROM \"My {{doc}}\"\"s\".{table}");
    }

    private static DbContext Context(TestDatabase database)
    {
        var builder = new DbContextOptionsBuilder();
        return new(
            (
                database.Engine == Engine.Sqlite
                    ? builder.UseSqlite(database.Connection)
                    : builder.UseNpgsql(database.Connection, server => server.EnableRetryOnFailure())
            ).Options
        );
    }
}
