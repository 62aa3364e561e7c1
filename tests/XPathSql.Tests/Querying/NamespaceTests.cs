using XPathSql.Tests.Storage;
using XPathSql.Tests.Support;

namespace XPathSql.Tests.Querying;

public class NamespaceTests
{
    public static TheoryData<Engine> Engines => StoreTesting.Engines;

    [Theory]
    [MemberData(nameof(Engines))]
    public async Task A_default_namespace_is_reached_in_each_of_the_offered_ways(Engine engine)
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        var store = await database.StoreAsync();
        await store.LoadTextAsync("a", "<r xmlns='urn:x' xmlns:p='urn:p'><a id='1' p:k='2'/></r>");
        Assert.Equal(0, await store.CountAsync("/r/a"));
        Assert.Equal(["1"], await store.ValuesAsync("/r/a/@id", options: new() { DefaultNamespace = "urn:x" }));
        Assert.Equal(["1", "2"], await store.ValuesAsync("/_:r/*:a/@id | //@p:k"));
        Assert.Empty(
            await store.ValuesAsync(
                "//@p:k",
                options: new() { Namespaces = new Dictionary<string, string> { ["p"] = "urn:other" } }
            )
        );
        await Assert.ThrowsAsync<ExpressionException>(() => store.ValuesAsync("/_:r", options: new() { Strict = true }));
    }

    [Theory]
    [MemberData(nameof(Engines))]
    public async Task Documents_that_disagree_on_a_prefix_give_an_error_with_the_candidates(Engine engine)
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        var store = await database.StoreAsync();
        await store.LoadTextAsync("one", "<r xmlns='urn:1'><inner xmlns:q='urn:q'/></r>");
        Assert.Equal(1, await store.CountAsync("/_:r"));
        await Assert.ThrowsAsync<ExpressionException>(() => store.CountAsync("//undeclared:a"));

        await store.LoadTextAsync("two", "<r xmlns='urn:2'/>");
        var error = await Assert.ThrowsAsync<ExpressionException>(() => store.CountAsync("/_:r"));
        Assert.Contains("urn:1, urn:2", error.Message, StringComparison.Ordinal);
        Assert.Equal(1, await store.CountAsync("/_:r", document: "two"));
    }

    [Theory]
    [InlineData(
        "count(/feed/entry)",
        "element 'feed' exists only in the namespace urn:x; try count(/_:feed/_:entry) or QueryOptions.DefaultNamespace = urn:x"
    )]
    [InlineData("//_:entyr", "there is no element 'entyr', but there is 'entry'; try //_:entry")]
    [InlineData("//_:entry/key", "there is no element 'key', but there is such an attribute; try @key")]
    [InlineData("//_:entry[@key]", null)]
    [InlineData("//unheard-of", null)]
    public async Task A_name_that_matches_nothing_gets_a_hint(string xpath, string? hint)
    {
        await using var database = await TestDatabase.CreateAsync(Engine.Sqlite);
        var store = await database.StoreAsync();
        await store.LoadTextAsync("a", "<feed xmlns='urn:x'><entry key='1'/></feed>");
        List<string> hints = [];
        await store.CountAsync(xpath, options: new() { OnHint = hints.Add });
        await store.CountAsync("/feed", options: new() { OnHint = hints.Add, Strict = true });
        await store.CountAsync("/*", options: new() { OnHint = hints.Add, DocumentPattern = "b*" });
        Assert.Equal(new[] { hint, "no document's name matches 'b*'" }.OfType<string>(), hints);
    }
}
