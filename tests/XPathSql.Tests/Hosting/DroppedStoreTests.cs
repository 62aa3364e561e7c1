using Dapper;
using XPathSql.Tests.Storage;
using XPathSql.Tests.Support;

namespace XPathSql.Tests.Hosting;

public class DroppedStoreTests
{
    private static readonly Func<XmlStore, Task>[] Calls =
    [
        store => store.CountAsync("/r"),
        store => store.CountAsync("/r[number(.) div 2 = 1]"),
        store => store.ExportAsync("a", Stream.Null),
        store => store.LoadXmlAsync("<r/>", "b"),
        store => store.RemoveAsync("a"),
        store => store.UpdateAsync("/r/t", XmlChange.Delete()),
        store => store.ContainsAsync("a"),
        store => store.ListDocumentsAsync(),
        store => store.ListPathsAsync(),
        store => store.GetInfoAsync(),
        store => store.CheckAsync(),
        store => store.CreateViewAsync("v", "/r", [new("t", ".")]),
        store => store.FlattenAsync("f", "/r"),
        store => store.AddIndexAsync(StoreIndex.Sequences),
        store => store.UpgradeAsync(),
        store => store.DropAsync(),
    ];

    public static TheoryData<Engine> Engines => StoreTesting.Engines;

    [Theory]
    [MemberData(nameof(Engines))]
    public async Task Every_call_says_that_a_dropped_store_is_not_there(Engine engine)
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        var store = await database.StoreAsync();
        await store.LoadXmlAsync("<r>2</r>", "a");
        Assert.Equal(1, await store.CountAsync("/r"));
        await (await XmlStore.OpenAsync(await database.OpenConnectionAsync())).DropAsync();

        await Assert.AllAsync(Calls, call => Assert.ThrowsAsync<StoreNotFoundException>(() => call(store)));
        await using var transaction = await database.Connection.BeginTransactionAsync();
        await Assert.AllAsync(Calls, call => Assert.ThrowsAsync<StoreNotFoundException>(() => call(store)));
        Assert.Equal(1, await database.Connection.ExecuteScalarAsync<int>("SELECT 1"));
    }

    [Theory]
    [MemberData(nameof(Engines))]
    public async Task A_shared_store_tells_a_dropped_store_from_another_missing_table(Engine engine)
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        using var store = database.Shared();
        await store.LoadXmlAsync("<r/>", "a");
        QueryOptions lost = new() { Documents = DocumentSet.FromSql($"SELECT name FROM lost") };
        await Assert.ThrowsAsync<StoreException>(() => store.CountAsync("/r", options: lost));
        Assert.Equal(1, await store.CountAsync("/r"));

        await (await database.StoreAsync()).DropAsync();

        await Assert.ThrowsAsync<StoreNotFoundException>(() => store.CountAsync("/r"));
        Assert.Equal(0, await store.CountAsync("/r"));
    }
}
