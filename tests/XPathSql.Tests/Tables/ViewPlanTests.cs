using XPathSql.Tests.Cli;
using XPathSql.Tests.Storage;
using XPathSql.Tests.Support;

namespace XPathSql.Tests.Tables;

public class ViewPlanTests
{
    private const string Join = "SELECT count(*) FROM refs JOIN nodes ON nodes.id = refs.ref";

    [Fact]
    public async Task SQLite_indexes_one_view_to_join_another_to_it()
    {
        await using var database = await TestDatabase.CreateAsync(Engine.Sqlite);
        var store = await MapAsync(database);

        Assert.Equal(200, store.Number(Join));
        Assert.Contains(
            store.Rows($"EXPLAIN QUERY PLAN {Join}"),
            line => line.Contains("AUTOMATIC COVERING INDEX", StringComparison.Ordinal)
        );
        Assert.Contains(
            "AUTOMATIC COVERING INDEX",
            await ExternalProgram.RunAsync(Workspace.Require("sqlite3"), database.Target, $"EXPLAIN QUERY PLAN {Join}")
        );
    }

    [Fact]
    public async Task PostgreSQL_computes_each_view_of_a_join_once()
    {
        await using var database = await TestDatabase.CreateAsync(Engine.Postgres);
        var store = await MapAsync(database);

        var plan = string.Join('\n', store.Rows($"EXPLAIN (ANALYZE, COSTS OFF, TIMING OFF) {Join}"));

        Assert.Matches("(Hash|Merge) Join", plan);
        Assert.DoesNotMatch(@"loops=\d{4}", plan);
    }

    [Fact]
    public async Task PostgreSQL_compiles_no_view_or_translation_and_keeps_the_setting()
    {
        await using var database = await TestDatabase.CreateAsync(Engine.Postgres);
        var store = await MapAsync(database);
        var translation = await store.TranslateAsync("//nd[@ref = 3]", translation: new() { InlineValues = true });
        bool Compiles(string query) => store.Rows($"EXPLAIN (ANALYZE) {query}").Contains("JIT:");
        store.Execute("BEGIN; SET LOCAL jit = on; SET LOCAL jit_above_cost = 0");
        Assert.SkipUnless(Compiles("SELECT sum(id) FROM {node}"), "This server has no JIT compiler.");

        Assert.False(Compiles(Join));
        Assert.False(Compiles(translation.Text));

        Assert.Equal(["on"], store.Rows("SHOW jit"));
    }

    private static async Task<XmlStore> MapAsync(TestDatabase database)
    {
        var store = await database.StoreAsync();
        await store.LoadTextAsync(
            "map",
            $"<osm>{string.Concat(Enumerable.Range(0, 200).Select(id => $"<node id='{id}'/><way><nd ref='{id}'/></way>"))}</osm>"
        );
        await store.CreateViewAsync("nodes", "//node", [new("id", "@id", XPathColumnType.WholeNumber)]);
        await store.CreateViewAsync("refs", "//nd", [new("ref", "@ref", XPathColumnType.WholeNumber)]);
        return store;
    }
}
