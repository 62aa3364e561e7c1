using System.Text.RegularExpressions;
using XPathSql.Tests.Storage;
using XPathSql.Tests.Support;

namespace XPathSql.Tests.Querying;

/// <summary>Speed, as far as a test can hold it: which rewrites fire and which indexes the databases use.</summary>
public partial class PlanTests
{
    private static readonly string Shop =
        "<shop>"
        + string.Concat(
            Enumerable
                .Range(0, 3000)
                .Select(each =>
                    $"<order id='o{each}' date='2024-01-01' key='{Key(each)}'><buyer>b{each % 70}</buyer>"
                    + $"<line><price>{each}</price></line><line><price>1</price></line>"
                    + $"<note>a <b>b</b></note><link>{Link(each)}</link></order>"
                )
        )
        + "<offer><price>7</price></offer></shop>";

    /// <summary>An expression, a rewrite that it needs, and the index that answers it.</summary>
    private static readonly (string XPath, string Rewrite, string? Index)[] Cases =
    [
        ("/shop/order//price", "match-paths", "node_path"),
        ("/shop/*[parent::shop][not(self::offer)]/buyer", "decide-by-path", "node_path"),
        ("//offer/buyer", "remove-empty-paths", null),
        ("count(//line)", "count-from-census", "census"),
        ("//order[@id = 'o7']/buyer", "start-from-value", "node_value"),
        ("//order[@id = 'o7' or @id = 'o9']", "merge-alternatives", "node_value"),
        ("//order[line/price = 2990]", "start-from-value", "node_num"),
        ("//order[@id = 'o9']/preceding::order[buyer = 'b7']", "start-from-value", "node_value"),
        ("//order[@id = 'o9']/@id/following::buyer[. = 'b9']", "compare-with-frontier", "node_value"),
        ("//*[local-name() = 'buyer']", "name-as-node-test", "node_path"),
        ("//order/line[last()]", "probe-position", "node_path"),
        ("//order/line[ceiling(last() div 2)]", "pick-position", "node_path"),
        ("//order[count(line) > 1]", "stop-counting-early", "node_path"),
        ("//buyer/following::price", "compare-with-frontier", "node_path"),
        ("//buyer/following::text()", "prune-contexts", "node_path"),
        ("//order[preceding::line[10]]", "compare-with-extreme", "node_path"),
        ("//line[price = //offer/price]", "hash-invariant-set", "node_path"),
        ("//line[price * 2 > sum(//offer/price)]", "hoist-invariants", "node_path"),
        ("//price/ancestor::shop", "start-from-branch", "node_path"),
        ("//order[starts-with(@id, 'o12')]", "test-in-path", "node_value"),
        ($"//order[link = '{Link(7)}']", "start-from-value", "node_long"),
        ("//line[../line[../line[../buyer]]]", "memoize-shared-tests", "node_path"),
    ];

    public static TheoryData<Engine> Engines => StoreTesting.Engines;

    [Theory]
    [MemberData(nameof(Engines))]
    public async Task Each_kind_of_query_gets_its_rewrite_and_its_index(Engine engine)
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        var store = await database.StoreAsync();
        await store.LoadTextAsync("shop", Shop);
        foreach (var (xpath, rewrite, index) in Cases)
        {
            var sql = await store.TranslateAsync(xpath, translation: new() { Specialized = true, Explain = true });
            var plan = string.Join('\n', sql.DatabasePlan);
            Assert.True(sql.Rewrites.Contains(rewrite), $"{xpath}: {string.Join(", ", sql.Rewrites)}");
            Assert.True(
                index is null
                    ? !sql.Text.Contains("xml_node", StringComparison.Ordinal)
                    : plan.Contains(index, StringComparison.Ordinal),
                $"{xpath}\n{plan}"
            );
            Assert.False(ScansNodes(sql), $"{xpath}\n{plan}");
            Assert.Equal(
                await store.ValuesAsync(xpath, options: new() { Limit = 3, Style = PlanStyle.Portable }),
                await store.ValuesAsync(xpath, options: new() { Limit = 3 })
            );
        }
    }

    [Theory]
    [InlineData("//order[not(line/price = 7) and not(note/b = 'c')]/@id", 2999)]
    [InlineData("/shop/*[price or line[2]]", 3001)]
    [InlineData("//order[line[price != 1]/price]", 2999)]
    public async Task PostgreSQL_tests_many_nodes_for_children_through_a_hash_table(string xpath, int count)
    {
        await using var database = await TestDatabase.CreateAsync(Engine.Postgres);
        var store = await database.StoreAsync();
        await store.LoadTextAsync("shop", Shop);
        await store.LoadTextAsync("other", "<shop><order><note/></order></shop>");
        var sql = await store.TranslateAsync(xpath, translation: new() { Specialized = true, Explain = true });
        Assert.Contains("hash-join", sql.Rewrites);
        Assert.Contains(sql.DatabasePlan, line => line.Contains("hashed SubPlan", StringComparison.Ordinal));
        Assert.Equal(count, await store.CountAsync(xpath));
    }

    [Theory]
    [MemberData(nameof(Engines))]
    public async Task The_rarer_value_is_sought_however_the_two_are_spelled(Engine engine)
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        var store = await database.StoreAsync();
        await store.LoadTextAsync("shop", Shop);
        foreach (
            var xpath in new[]
            {
                "//order[@key = $key][@date = '2024-01-01']",
                $"//order[@date = '2024-01-01'][@key = '{Key(123)}']",
            }
        )
        {
            var sql = await store.TranslateAsync(
                xpath,
                new { key = Key(123) },
                translation: new() { Specialized = true, Explain = true }
            );
            Assert.Matches($"^seek .*'{Key(123)}' in scan @key +rows 1,", sql.Operators[0]);
        }
    }

    [Theory]
    [MemberData(nameof(Engines))]
    public async Task A_range_is_explained_as_a_seek_exactly_when_the_statement_searches_the_index(Engine engine)
    {
        const string XPath = "//o[p > 2997]";
        await using var database = await TestDatabase.CreateAsync(engine);
        var store = await database.StoreAsync();
        await store.LoadTextAsync(
            "large",
            $"<r>{string.Concat(Enumerable.Range(0, 3000).Select(each => $"<o><p>{each}</p></o>"))}</r>"
        );
        foreach (var each in Enumerable.Range(0, 5))
            await store.LoadTextAsync($"small{each}", "<r><o><p>5000</p></o></r>");

        async Task<bool> SeeksAsync(string? document, QueryOptions? options = null, bool specialized = true)
        {
            var sql = await store.TranslateAsync(
                XPath,
                document: document,
                options: options,
                translation: new() { Specialized = specialized, Explain = true }
            );
            var seeks = sql.Text.Contains(".num IS NOT NULL", StringComparison.Ordinal);
            Assert.Equal(seeks, sql.Operators.Any(line => line.Contains("seek ", StringComparison.Ordinal)));
            return seeks;
        }

        Assert.True(await SeeksAsync("large"));
        Assert.True(await SeeksAsync(null));
        Assert.False(await SeeksAsync(null, new() { DocumentPattern = "*" }));
        await SeeksAsync("large", specialized: false);
        Assert.Equal(2, await store.CountAsync(XPath, document: "large"));
        Assert.Equal(1, await store.CountAsync(XPath, document: "small3"));
    }

    [Theory]
    [MemberData(nameof(Engines))]
    public async Task A_step_over_thousands_of_paths_keeps_the_summary(Engine engine)
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        var store = await database.StoreAsync();
        await store.LoadTextAsync(
            "a",
            "<r>"
                + string.Concat(Enumerable.Range(0, 3000).Select(each => $"<a{each} k='{each % 3}'><b>{each}</b></a{each}>"))
                + "</r>"
        );
        foreach (
            var (xpath, count) in new[]
            {
                ("/r/*[@k = 1]/b", 1000),
                ("//b[. > 2990]/../@k", 9),
                ("//*[b[. != 5]]/following-sibling::*[1]", 2998),
            }
        )
        {
            Assert.Contains(
                "match-paths",
                (await store.TranslateAsync(xpath, translation: new() { Specialized = true })).Rewrites
            );
            Assert.Equal(count, await store.CountAsync(xpath));
        }
    }

    [Theory]
    [MemberData(nameof(Engines))]
    public async Task Indented_content_is_passed_over_only_until_some_is_not_indented(Engine engine)
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        var store = await database.StoreAsync();
        await store.LoadTextAsync("a", $"<r>{string.Concat(Enumerable.Repeat("\n<a>\n<b>y</b></a>", 300))}<a> <b>x</b></a></r>");
        async Task<bool> BuildsValuesAsync() =>
            (await store.TranslateAsync("count(//*[. = 'x'])", translation: new() { Specialized = true })).Text.Contains(
                "lead",
                StringComparison.Ordinal
            );
        Assert.False(await BuildsValuesAsync());
        Assert.Equal(1, await store.CountAsync("//*[. = $v]", new { v = "x" }));
        Assert.Equal(1, await store.CountAsync("//*[. = $v]", new { v = " x" }));

        await store.LoadTextAsync("b", "<r> <a><b/><b>x</b></a></r>");

        Assert.True(await BuildsValuesAsync());
        Assert.Equal(3, await store.CountAsync("//*[. = $v]", new { v = "x" }));
    }

    /// <summary>Without the index on ids, a server of any version shows whether it could take the wrong one.</summary>
    [Fact]
    public async Task PostgreSQL_cannot_use_the_path_index_to_scan_a_subtree()
    {
        await using var database = await TestDatabase.CreateAsync(Engine.Postgres);
        var store = await database.StoreAsync();
        await store.LoadTextAsync(
            "a",
            $"<r>{string.Concat(Enumerable.Range(0, 200).Select(each => $"<a><b{each}><c/></b{each}></a>"))}</r>"
        );
        store.Execute("DROP INDEX {node_id}");

        var sql = await store.TranslateAsync("count(/r/a[.//c])", translation: new() { Specialized = true, Explain = true });

        Assert.Contains(sql.DatabasePlan, line => line.Contains("Seq Scan on xml_node c_", StringComparison.Ordinal));
    }

    [Theory]
    [MemberData(nameof(Engines))]
    public async Task A_selective_query_on_many_documents_reads_only_those_that_match(Engine engine)
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        var store = await database.StoreAsync();
        for (var i = 0; i < 40; i++)
            await store.LoadTextAsync($"{i}", $"<r><k>k{i}</k><n>{i}</n>{(i == 30 ? "<rare/><k>k<b/>7</k>" : "")}</r>");
        foreach (var specialized in new[] { true, false })
            Assert.Contains(
                specialized ? "span-documents" : "choose-documents",
                (await store.TranslateAsync("/r[k = 'k7']", translation: new() { Specialized = specialized })).Rewrites
            );
        foreach (
            var options in new QueryOptions[]
            {
                new(),
                new() { Style = PlanStyle.Portable },
            }
        )
        {
            Assert.Equal(["7", "30"], await store.ValuesAsync("/r[k = 'k7']/n", options: options));
            Assert.Equal(["38", "39"], await store.ValuesAsync("//n[. > 37]", options: options));
            Assert.Equal(["30"], await store.ValuesAsync("//rare/../n", options: options));
        }
    }

    [Theory]
    [InlineData("accelerator", ".post <", ".post <")]
    [InlineData("ancestor-descendant", "xml_anc_desc", "xml_anc_desc")]
    [InlineData("ancestor-leaf", "xml_anc_leaf", "xml_anc_leaf")]
    [InlineData("proxy", "xml_proxy_reach", "xml_proxy_reach")]
    [InlineData("xeek", "xml_anc_proxy", "xml_anc_proxy")]
    [InlineData("ri-tree", ".first <", ".fork =")]
    public void A_published_schema_answers_with_its_own_structure(string schema, string descendant, string ancestor)
    {
        foreach (var dialect in Enum.GetValues<SqlDialect>())
        {
            string Sql(string xpath) => XmlStore.TranslateFor(dialect, xpath, store: new() { Schema = schema }).Text;
            Assert.Contains(descendant, Sql("count(/a/descendant::b)"), StringComparison.Ordinal);
            Assert.Contains(ancestor, Sql("count(/a/ancestor::b)"), StringComparison.Ordinal);
            Assert.DoesNotContain(descendant, Sql("count(/a/b)"), StringComparison.Ordinal);
        }
    }

    private static string Key(int number) => string.Concat($"{number}".Select(digit => (char)(digit - '0' + 'a')));

    private static string Link(int number) => $"https://example.org/catalogue/items/{number}/details/index.html";

    private static bool ScansNodes(SqlTranslation sql) =>
        sql.DatabasePlan.Any(line => line.Contains("Seq Scan on xml_node", StringComparison.Ordinal))
        || NodeAlias()
            .Matches(sql.Text)
            .Any(alias =>
                sql.DatabasePlan.Any(line => $"{line} ".Contains($"SCAN {alias.Groups[1].Value} ", StringComparison.Ordinal))
            );

    [GeneratedRegex(@"xml_node (\w+)")]
    private static partial Regex NodeAlias();
}
