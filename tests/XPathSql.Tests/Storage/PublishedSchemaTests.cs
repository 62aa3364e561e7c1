using XPathSql.Schemas.RiTree;
using XPathSql.Tests.Support;

namespace XPathSql.Tests.Storage;

public class PublishedSchemaTests
{
    /// <summary>Figure 1 of the Xeek paper. With the document node as 0, its preorder ranks are the paper's.</summary>
    private const string Figure = "<b><c d='y'/><c d='y'><e>kl</e></c><c><e>ez</e></c></b>";

    public static TheoryData<Engine> Engines => StoreTesting.Engines;

    [Theory]
    [MemberData(nameof(Engines))]
    public async Task The_accelerator_ranks_every_node_in_preorder_and_postorder(Engine engine)
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        var store = await LoadAsync(database, "accelerator", "<a n='1'><b>2</b>x</a>");

        Assert.Equal(
            ["0,5,-,0,9,-,-", "1,4,0,1,1,-,-", "2,0,1,2,2,1,1", "3,2,1,2,1,-,-", "4,1,3,3,3,2,2", "5,3,1,2,3,-,x"],
            store.Rows("SELECT pre, post, par, level, kind, num, value FROM {node} ORDER BY pre")
        );
        Assert.Equal(["4", "5"], store.Rows("SELECT pre FROM {node} WHERE name IS NULL AND path IS NULL ORDER BY pre"));
    }

    [Theory]
    [MemberData(nameof(Engines))]
    public async Task The_closure_pairs_each_node_with_itself_and_its_ancestors(Engine engine)
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        var store = await LoadAsync(database, "ancestor-descendant", "<a n='1'>x</a>");

        Assert.Equal(
            ["0,0", "0,1", "0,2", "0,3", "1,1", "1,2", "1,3", "2,2", "3,3"],
            store.Rows("SELECT anc, \"desc\" FROM {anc_desc} ORDER BY 1, 2")
        );
    }

    [Theory]
    [MemberData(nameof(Engines))]
    public async Task Proxy_level_0_is_the_ancestor_leaf_index(Engine engine)
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        var leaves = (await LoadAsync(database, "ancestor-leaf", Figure)).Rows("SELECT leaf, anc FROM {anc_leaf} ORDER BY 1, 2");
        var proxies = await LoadAsync(database, "proxy", Figure, level: 0);

        Assert.Equal(["3,0", "3,1", "3,2", "3,3", "5,0", "5,1", "5,4", "5,5"], leaves.Take(8));
        Assert.Equal(leaves, proxies.Rows("SELECT proxy, reach FROM {proxy_reach} ORDER BY 1, 2"));
    }

    [Theory]
    [InlineData(1, "2 4 6 9", "0 1 4 5 6 7")]
    [InlineData(null, "1 4 8", "0 1 4 5 6 7")]
    [InlineData(4, "0", "")]
    [InlineData(100, "0", "")]
    public async Task A_proxy_lies_its_level_above_some_leaf(int? level, string proxies, string reachOfNode4)
    {
        await using var database = await TestDatabase.CreateAsync(Engine.Sqlite);
        var store = await LoadAsync(database, "proxy", Figure, level);

        Assert.Equal(proxies, string.Join(' ', store.Rows("SELECT DISTINCT proxy FROM {proxy_reach} ORDER BY 1")));
        Assert.Equal(reachOfNode4, string.Join(' ', store.Rows("SELECT reach FROM {proxy_reach} WHERE proxy = 4 ORDER BY 1")));
    }

    [Theory]
    [MemberData(nameof(Engines))]
    public async Task Xeek_gives_the_proxies_of_its_paper(Engine engine)
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        var store = await LoadAsync(database, "xeek", Figure, level: 3);

        Assert.Equal(
            ["0,2", "1,2", "2,2", "0,4", "1,4", "4,4", "0,8", "1,8", "8,8"],
            store.Rows("SELECT anc, proxy FROM {anc_proxy} ORDER BY 2, 1")
        );
        Assert.Equal(
            ["2,0", "2,1", "2,2", "2,2", "4,4", "4,4", "4,4", "4,4", "8,8", "8,8", "8,8"],
            store.Rows("SELECT proxy, proxy_self FROM {node} ORDER BY pre")
        );
    }

    [Theory]
    [InlineData(1, "0", 1)]
    [InlineData(5, "3 5 7 10", 18)]
    public async Task Xeek_runs_from_one_pair_to_a_proxy_for_each_leaf(int level, string proxies, int pairs)
    {
        await using var database = await TestDatabase.CreateAsync(Engine.Sqlite);
        var store = await LoadAsync(database, "xeek", Figure, level);

        Assert.Equal(proxies, string.Join(' ', store.Rows("SELECT DISTINCT proxy FROM {anc_proxy} ORDER BY 1")));
        Assert.Equal(pairs, store.Number("SELECT count(*) FROM {anc_proxy}"));
    }

    [Fact]
    public async Task Xeek_picks_for_each_document_the_level_with_nearest_a_tenth_of_the_nodes_as_proxies()
    {
        await using var database = await TestDatabase.CreateAsync(Engine.Sqlite);
        var store = await database.StoreAsync("xeek");
        var groups = Repeat($"<g>{Repeat("<n/>", 9)}</g>", 20);

        await store.LoadTextAsync("flat", $"<r>{Repeat("<n/>", 50)}</r>");
        await store.LoadTextAsync("grouped", $"<r>{groups}</r>");
        await store.LoadTextAsync("spooled to a file", $"<r><s>{groups}</s>{new string('é', 3_000_000)}<?end here?></r>");

        Assert.Equal([1, 3, 4], (await store.ListDocumentsAsync()).Select(document => document.ProxyLevel));
        Assert.Equal(["3000000", "4"], store.Rows("SELECT length(value) FROM {node} WHERE value IS NOT NULL ORDER BY pre"));
        Assert.Empty(await store.CheckAsync());
    }

    [Theory]
    [MemberData(nameof(Engines))]
    public async Task The_interval_tree_numbers_brackets_and_other_tables_use_them(Engine engine)
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        var store = await LoadAsync(database, "ri-tree", "<a>x<b xml:id='k'/></a>");

        Assert.Equal(
            ["1,10,-,8", "2,9,1,8", "3,4,2,4", "5,8,2,8", "6,7,5,6"],
            store.Rows("SELECT first, last, parent, fork FROM {node} ORDER BY 1")
        );
        Assert.Equal(["1,10,5"], store.Rows("SELECT root, last, nodes FROM {document}"));
        Assert.Equal((5, 1), (store.Number("SELECT element FROM {id}"), store.Number("SELECT element FROM {xmlns}")));
        Assert.Equal(["0,61,62"], store.Rows("SELECT min(h), max(h), count(*) FROM {height}"));
    }

    [Fact]
    public void A_fork_is_the_member_of_its_interval_with_the_most_trailing_zeros()
    {
        Assert.Equal((4, 6), (RiTreeSchema.Fork(4, 7), RiTreeSchema.Fork(5, 7)));
        for (var first = 1; first < 70; first++)
        {
            for (var last = first; last < 70; last++)
            {
                Assert.Equal(
                    Enumerable.Range(first, last - first + 1).MaxBy(int.TrailingZeroCount),
                    RiTreeSchema.Fork(first, last)
                );
            }
        }
    }

    [FullTheory]
    [InlineData("ancestor-descendant")]
    [InlineData("ancestor-leaf")]
    [InlineData("proxy")]
    public async Task A_document_with_too_many_pairs_is_refused_with_a_schema_that_takes_it(string schema)
    {
        await using var database = await TestDatabase.CreateAsync(Engine.Sqlite);
        var store = await database.StoreAsync(schema);
        var comb = Repeat("<a><b/>", 1700) + Repeat("</a>", 1700);

        var error = await Assert.ThrowsAsync<DocumentException>(() =>
            store.LoadTextAsync("comb", comb, new() { Limits = new() { MaxPairsPerNode = 10 } })
        );

        Assert.Contains("10 pairs a node. Use the summary", error.Message);
        Assert.Empty(await store.CheckAsync());
        Assert.Equal(["3401"], (await LoadAsync(database, "summary", comb)).Rows("SELECT nodes FROM {document}"));
    }

    private static string Repeat(string text, int count) => string.Concat(Enumerable.Repeat(text, count));

    private static async Task<XmlStore> LoadAsync(TestDatabase database, string schema, string xml, int? level = null)
    {
        var store = await XmlStore.OpenOrCreateAsync(
            database.Connection,
            new()
            {
                Name = schema,
                Schema = schema,
                ProxyLevel = level,
            }
        );
        await store.LoadTextAsync("a", xml);
        return store;
    }
}
