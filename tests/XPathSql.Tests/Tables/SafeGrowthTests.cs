using Dapper;
using Npgsql;
using XPathSql.Tests.Storage;
using XPathSql.Tests.Support;

namespace XPathSql.Tests.Tables;

/// <summary>On PostgreSQL, tables grow and go without harm to those who are reading them.</summary>
public class SafeGrowthTests
{
    private const string First = "<o n='1'><l>a</l><l>b</l></o>";

    [Fact]
    public async Task A_wider_type_waits_for_an_older_snapshot_and_comes_with_a_later_load()
    {
        await using var database = await TestDatabase.CreateAsync(Engine.Postgres, ownDatabase: true);
        var store = await FlattenedAsync(database, TimeSpan.Zero);
        var reader = await database.OpenConnectionAsync();
        List<string> warnings = [];
        LoadOptions listening = new() { OnWarning = warning => warnings.Add(warning.Message) };

        reader.Execute("BEGIN ISOLATION LEVEL REPEATABLE READ; SELECT 1");
        await store.LoadTextAsync("b", "<o n='x' more='y'/>", listening);
        Assert.Equal(["1"], reader.Query<string>("SELECT n::text FROM o"));
        Assert.Matches("from integer to text.*snapshot.*The next load tries again", Assert.Single(warnings));
        Assert.Contains("lack some values", Assert.Single(store.Check()).Description);
        Assert.Equal(ErrorCode.Transient, (await Assert.ThrowsAsync<StoreException>(() => store.FlattenAsync("o", "//o"))).Code);

        reader.Execute("COMMIT;");
        await store.LoadTextAsync("c", "<o n='3'/>", listening);
        Assert.Contains("have grown", warnings[^1]);
        Assert.Equal(["1,-", "3,-", "x,y"], store.Rows("SELECT n, more FROM o ORDER BY 1"));
        Assert.Empty(store.Check());
    }

    [Fact]
    public async Task A_new_column_or_table_leaves_an_older_snapshot_its_rows()
    {
        await using var database = await TestDatabase.CreateAsync(Engine.Postgres);
        var store = await FlattenedAsync(database, TimeSpan.Zero);
        var reader = await database.OpenConnectionAsync();

        reader.Execute("BEGIN ISOLATION LEVEL REPEATABLE READ; SELECT 1");
        await store.LoadTextAsync("b", "<o n='2' more='y'><l>c <b>d</b></l><m/><m/></o>");

        Assert.Equal(["1 a", "1 b"], reader.Query<string>("SELECT n || ' ' || l FROM o JOIN o_l ON _parent = o._id ORDER BY 1"));
        Assert.Empty(store.Check());
    }

    [Theory]
    [InlineData("grow")]
    [InlineData("redefine")]
    [InlineData("drop")]
    public async Task A_reader_is_never_the_victim_and_holds_up_no_other_load(string change)
    {
        await using var database = await TestDatabase.CreateAsync(Engine.Postgres, ownDatabase: true);
        var store = await FlattenedAsync(database, TimeSpan.FromMinutes(2));
        var reader = await database.OpenConnectionAsync();
        var other = await XmlStore.OpenAsync(await database.OpenConnectionAsync());
        var process = ((NpgsqlConnection)database.Connection).ProcessID;

        reader.Execute("BEGIN; SELECT * FROM o_l");
        var changing = change switch
        {
            "grow" => store.LoadTextAsync("b", "<o n='x'><l more='y'>c</l></o>"),
            "redefine" => store.MaterializeViewAsync("o", "//o", [new("n", "@n")]),
            _ => store.DropViewAsync("o"),
        };

        // Between two tries it has given way, and waits in its transaction.
        await Eventually.TrueAsync(() =>
            other.Number(
                $"SELECT count(*) FROM pg_stat_activity WHERE pid = {process} AND clock_timestamp() - query_start > '0.3s'"
            ) > 0
        );
        Assert.Equal(1, reader.ExecuteScalar<long>("SELECT count(*) FROM o"));
        await other.LoadTextAsync("plain", First);
        Assert.False(changing.IsCompleted);
        reader.Execute("COMMIT;");
        await changing;

        Assert.Empty(store.Check());
    }

    [Fact]
    public async Task Making_tables_that_are_unchanged_waits_for_no_writer_and_writes_nothing()
    {
        await using var database = await TestDatabase.CreateAsync(Engine.Postgres);
        var store = await FlattenedAsync(database, TimeSpan.Zero);
        await store.MaterializeViewAsync("m", "//o", [new("n", "@n")], ["n"]);
        var writing = await database.OpenConnectionAsync();
        writing.Execute("BEGIN;");
        await (await XmlStore.OpenAsync(writing)).LoadTextAsync("open", First);

        store.Execute("BEGIN READ ONLY; SET LOCAL lock_timeout = '10s'");
        Assert.Equal(1, (await store.MaterializeViewAsync("m", "//o", [new("n", "@n")], ["n"])).Rows);
        Assert.Equal([1, 2], (await store.FlattenAsync("o", "//o")).Select(table => table.Rows));
    }

    [Fact]
    public async Task Checks_beside_growth_and_dropped_indexes_find_no_damage()
    {
        await using var database = await TestDatabase.CreateAsync(Engine.Postgres, ownDatabase: true);
        var store = await FlattenedAsync(database, TimeSpan.FromMinutes(2));
        var checker = await XmlStore.OpenAsync(await database.OpenConnectionAsync());

        var changing = Task.Run(async () =>
        {
            for (var round = 0; round < 4; round++)
            {
                await store.AddIndexAsync(StoreIndex.Sequences);
                await store.LoadTextAsync($"narrow{round}", $"<o c{round}='1'/>");
                await store.LoadTextAsync($"wide{round}", $"<o c{round}='x'/>");
                await store.DropIndexAsync(StoreIndex.Sequences);
            }
        });
        for (; !changing.IsCompleted; await Task.Delay(100))
            Assert.Empty(await checker.CheckAsync());
        await changing;
    }

    [Fact]
    public async Task More_tables_than_one_transaction_should_lock_are_dropped_in_several()
    {
        await using var database = await TestDatabase.CreateAsync(Engine.Postgres);
        var store = await FlattenedAsync(database, TimeSpan.Zero);
        var group = XPathSql.Views.TableGroup.FromJson(store.Rows("SELECT definition FROM {view}")[0]);
        var more = Enumerable.Range(0, 600).Select(number => group.Tables[1] with { Name = $"o_{number}" }).ToList();
        store.Execute(string.Concat(more.Select(table => $"CREATE TABLE {table.Name} (_doc bigint);")));
        database.Connection.Execute(
            "UPDATE xml_view SET definition = @json",
            new { json = (group with { Tables = [.. group.Tables, .. more] }).ToJson() }
        );

        store.Execute("CREATE TABLE mine (key text REFERENCES o)");
        await Assert.ThrowsAsync<StoreException>(() => store.DropAsync());
        Assert.Equal(0, store.Number("SELECT count(*) FROM o_599"));
        store.Execute("DROP TABLE mine");
        await store.DropAsync();

        Assert.Empty(database.Connection.Query("SELECT FROM pg_class WHERE relnamespace = current_schema()::regnamespace"));
    }

    private static async Task<XmlStore> FlattenedAsync(TestDatabase database, TimeSpan patience)
    {
        var store = await XmlStore.OpenOrCreateAsync(database.Connection, new() { GrowthPatience = patience });
        await store.LoadTextAsync("a", First);
        await store.FlattenAsync("o", "//o");
        return store;
    }
}
