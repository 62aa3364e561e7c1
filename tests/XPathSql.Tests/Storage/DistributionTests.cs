using XPathSql.Tests.Support;

namespace XPathSql.Tests.Storage;

public class DistributionTests
{
    public static TheoryData<string> Schemas => [.. XmlStore.SchemaNames];

    [Theory]
    [MemberData(nameof(Schemas))]
    public async Task A_distributed_store_is_colocated_by_document_and_stays_sound(string schema)
    {
        await using var database = await TestDatabase.CreateCitusAsync();
        var store = await XmlStore.OpenOrCreateAsync(database.Connection, new() { Schema = schema, Distributed = true });

        await store.LoadTextAsync("big", StoreTesting.Large(2000));
        await store.LoadTextAsync("a", "<r xmlns='urn:r'>x</r>");
        await Assert.ThrowsAsync<DocumentException>(() => store.LoadTextAsync("bad", StoreTesting.Large(whole: false)));
        await store.LoadTextAsync("a", "<r><s/></r>", new() { IfExists = ExistingDocument.Replace });
        Assert.Empty(await store.CheckAsync());
        await store.RemoveAsync("big");

        AssertDistributed(store);
        Assert.Equal(3, store.Number("SELECT count(*) FROM {node}"));
        await store.DropAsync();
        Assert.Equal(0, store.Number("SELECT count(*) FROM pg_class WHERE relnamespace = current_schema()::regnamespace"));
    }

    [Fact]
    public async Task A_store_is_distributed_in_place_and_then_loaded_by_several_jobs()
    {
        await using var database = await TestDatabase.CreateCitusAsync();
        using var folder = new TempFolder();
        for (var index = 0; index < 1200; index++)
            folder.Write($"{index:D4}.xml", index == 700 ? StoreTesting.Large(whole: false) : $"<r><n{index / 600}/></r>");
        var store = await XmlStore.OpenOrCreateAsync(database.Connection, new() { Name = "My \"store\"" });
        await store.LoadTextAsync("before", StoreTesting.Large(2000));

        await store.DistributeAsync();
        await store.DistributeAsync();
        foreach (var _ in new[] { "loaded", "replaced" })
            Assert.Equal(1199, store.LoadAll([folder.Path], new() { Jobs = 3, IfExists = ExistingDocument.Replace }).Loaded);

        AssertDistributed(store);
        Assert.Equal(2000, store.Number("SELECT count(*) FROM {node} WHERE {substring}(value, 1, 1) = 'i'"));
        Assert.Equal(1200, store.ListDocuments().Count);
        Assert.Empty(await store.CheckAsync());
    }

    [Fact]
    public async Task A_distributed_store_of_format_1_is_upgraded_and_its_shards_can_then_be_moved()
    {
        await using var database = await TestDatabase.CreateCitusAsync();
        var store = await FormatTests.RestoreFormat1Async(database.Connection, Engine.Postgres);
        await store.DistributeAsync();
        await store.LoadTextAsync("new", "<new xml:id='n'/>");
        await store.CreateViewAsync("news", "/new", [new("id", "@xml:id")]);

        await store.UpgradeAsync();
        var moves = store.Rows(
            "SELECT citus_move_shard_placement(shardid, shard.nodename, shard.nodeport, node_name, node_port::integer)::text "
                + "FROM citus_shards AS shard, citus_get_active_worker_nodes() AS other WHERE table_name = '{document}'::regclass "
                + "AND shardid = get_shard_id_for_distribution_column('{document}', 1) "
                + "AND (other.node_name, other.node_port) <> (shard.nodename, shard.nodeport) LIMIT 1"
        );

        Assert.Single(moves);
        Assert.Equal(3, store.GetInfo().Format);
        Assert.Equal(["n"], store.Rows("SELECT id FROM news"));
        Assert.Empty(await store.CheckAsync());
        await store.DropAsync();
    }

    private static void AssertDistributed(XmlStore store)
    {
        const string tables =
            "FROM pg_class JOIN public.citus_tables ON table_name = oid WHERE relnamespace = current_schema()::regnamespace";
        var shared = store.Session.Schema.Name is "ri-tree" or "dewey" ? 5 : 4;
        Assert.Equal(
            [$"<none>,{shared}", $"doc,{store.Session.Schema.Tables.Count + 4}", "id,1"],
            store.Rows($"SELECT distribution_column, count(*) {tables} GROUP BY 1").Order(StringComparer.Ordinal)
        );
        Assert.Equal(1, store.Number($"SELECT count(DISTINCT colocation_id) {tables} AND citus_table_type = 'distributed'"));
        Assert.True(store.GetInfo() is { Distributed: true, StoredBytes: > 0 });
    }
}
