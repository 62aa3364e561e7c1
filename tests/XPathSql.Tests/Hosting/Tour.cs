using System.Data.Common;
using XPathSql.Tests.Querying;
using XPathSql.Tests.Storage;
using XPathSql.Tests.Support;

namespace XPathSql.Tests.Hosting;

/// <summary>Every kind of call that the library has, for trying on a connection that is in some way unusual.</summary>
internal static class Tour
{
    /// <summary>Cubic in the items of <see cref="StoreTesting.Large"/>, so it runs until it is stopped.</summary>
    public const string Endless = "count(//item[count(following::item[count(preceding::b) + position() < 0]) > position()])";

    /// <summary>Leaves a store with the one document <c>kept</c>, and a view.</summary>
    public static async Task<XmlStore> TakeAsync(DbConnection connection, XmlStoreOptions? options = null)
    {
        using var folder = new TempFolder();
        folder.Write("1.xml", StoreTesting.Large(30_000, whole: false));
        folder.Write("2.xml", StoreTesting.Large(3000));
        var store = await XmlStore.OpenOrCreateAsync(connection, options);

        var summary = await store.LoadAllAsync([folder.Path]);
        Assert.Equal((1, 1), (summary.Loaded, summary.Failures.Count));
        await store.LoadTextAsync("kept", "<r><t xml:id='a'>1</t></r>");
        await using (var transaction = await connection.BeginTransactionAsync())
        {
            await store.LoadTextAsync("kept", "<r><t xml:id='a'>é</t></r>", new() { IfExists = ExistingDocument.Replace });
            await Assert.ThrowsAsync<StoreException>(() =>
                store.CountAsync(Endless, options: new() { Timeout = TimeSpan.FromSeconds(0.1) })
            );
            await transaction.CommitAsync();
        }

        for (var round = 0; round < 3; round++)
            Assert.Equal(["é"], await store.ValuesAsync("//t[. = $text]", new { text = "é" }));
        Assert.Equal("text 0.", (await store.QueryAsync("//item").FirstAsync()).Value);
        await store.RemoveAsync(store.ListDocuments()[0].Name);
        await store.CreateViewAsync("texts", "//t", [new("old", ".")]);
        await store.CreateViewAsync("texts", "//t", await store.InferColumnsAsync("//t"));
        Assert.NotEmpty((await store.TranslateAsync("//t", translation: new() { Explain = true })).DatabasePlan);
        Assert.Equal((1, 3, 3), (store.GetInfo().Documents, store.ListPaths().Count, store.Upgrade().FromFormat));
        Assert.Empty(await store.CheckAsync());
        return store;
    }
}
