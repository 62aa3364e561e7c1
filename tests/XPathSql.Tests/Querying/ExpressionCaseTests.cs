using XPathSql.Tests.Generators;
using XPathSql.Tests.Storage;
using XPathSql.Tests.Support;

namespace XPathSql.Tests.Querying;

/// <summary>The kinds of expression that XPath tools and databases get wrong, each with its right answer.</summary>
public class ExpressionCaseTests
{
    private const string Letters = "<r><e>a</e><e>b</e><e>c</e></r>";
    private const string Groups = "<r><g><a>1</a><a>2</a></g><g><a>3</a></g></r>";

    private static readonly string Huge = "1" + new string('0', 308);
    private static readonly string Numbers =
        $"<r z='0' nz='-0' big='{Huge}' tiny='0.{new string('0', 319)}1' over='{Huge}0' under='0.{new string('0', 400)}1' x='x' "
        + "half='0.49999999999999994' m='5.5' e23='100000000000000000000000'><v>0.1</v><v>0.2</v><v>0.3</v></r>";

    /// <summary>A document, an expression, and the values that it gives, joined by bars.</summary>
    private static readonly (string Xml, string XPath, string Values)[] Cases =
    [
        ("<p><w>one</w> <w>two</w></p>", "string(/p)", "one two"),
        ("<t>H<s>2</s>O is <e>water</e>.</t>", "/t/text()", "H|O is |."),
        ("<n>a<![CDATA[b&]]>c</n>", "/n/text()", "ab&c"),
        ("<a>x😀y</a>", "concat(string-length(/a), substring(/a, 2, 1), translate(/a, '😀x', 'x😀'))", "3😀😀xy"),
        ("<r><f><v>1</v><v>34</v></f></r>", "count(//f[v=34][v!=34])", "1"),
        (Groups, "//a[1]", "1|3"),
        (Groups, "(//a)[1]", "1"),
        (Groups, "//a[. = position()]", "1|2"),
        (Groups, "//g/a[floor((last() + 1) div 2)]", "1|3"),
        (Groups, "//a[number(.)]", "1|2"),
        (Letters, "//e[3]/preceding-sibling::e[position()=1]", "b"),
        (Letters, "//e[1]/following::e[1][.='c']", ""),
        (Letters, "//e[1]/following::e[.='c'][1]", "c"),
        (Letters, "//e[preceding::e/preceding::e = 'a']", "c"),
        ("<a><x/><a><g>g</g><h>h</h></a></a>", "//a/descendant::*[2]", "gh|h"),
        ("<r><e k='v'>text</e><f>f</f></r>", "//@k/following::node()", "text|f|f"),
        ("<r><e k='v'>text</e></r>", "//@k/ancestor-or-self::node()[1] | //text()/descendant-or-self::node()", "v|text"),
        ("<r xmlns='urn:a'><e xmlns=''/></r>", "count(/*/*/namespace::*)", "1"),
        ("<r><a>1<b>2</b></a><a>12</a></r>", "count(//a[. = 12]) + count(//a[. = '12'])", "4"),
        ("<r xml:lang='en-GB'><a/><b xml:lang=''/></r>", "concat(count(//*[lang('EN')]), count(//*[lang('')]))", "21"),
        ("<r><a xml:id='i'>1</a><a xml:id='i'>2</a><a xml:id='j'>3</a><b> j\ti </b></r>", "id(//b)", "1|3"),
        ("<r><a xml:id=' i '>1</a><a xml:id='j'>2</a></r>", "id('i j')", "2"),
        ("<a>8.1E-2</a>", "concat(number(/a), ' ', 0.0000000000752)", "NaN 0.0000000000752"),
        (Numbers, "concat(1 div /r/@z, 1 div /r/@nz, /r/@z div /r/@z, 1 div -/r/@z)", "Infinity-InfinityNaN-Infinity"),
        (Numbers, "concat(/r/@big * 10, ' ', /r/@big + /r/@big, ' ', -/r/@big - /r/@big)", "Infinity Infinity -Infinity"),
        (Numbers, "concat(/r/@tiny * /r/@tiny, ' ', /r/@tiny div /r/@big, ' ', /r/@big div /r/@tiny)", "0 0 Infinity"),
        (
            Numbers,
            "concat(number(concat(/r/@over, '')), ' ', number(concat(/r/@under, '')), ' ', /r/@over - /r/@over)",
            "Infinity 0 NaN"
        ),
        (Numbers, "concat(sum(/r/@big | /r/@over), ' ', sum(/r/@x | /r/@m), ' ', sum(/r/none))", "Infinity NaN 0"),
        (Numbers, "sum(/r/v)", "0.6000000000000001"),
        (
            Numbers,
            "concat(/r/@m mod 2, ' ', -/r/@m mod 2, ' ', /r/@m mod 0, ' ', /r/@big mod 7, ' ', /r/@m mod /r/@over)",
            "1.5 -1.5 NaN 3 5.5"
        ),
        (Numbers, "concat(round(/r/@half), round(/r/@m), round(3 - /r/@m), 1 div round(-/r/@half))", "06-2-Infinity"),
        (Numbers, "concat(/r/@x = /r/@x + 0, /r/@x != 1, /r/@x > 0, not(/r/@x <= 0))", "falsetruefalsetrue"),
        (Numbers, "string(number(/r/@e23))", "100000000000000000000000"),
        (
            Numbers,
            "concat(substring('12345', /r/@z, 3), '|', substring('12345', -/r/@over, /r/@over), '|', substring('12345', -42, /r/@over))",
            "12||12345"
        ),
        ("<r><a>A%_\\'\"</a><a>a</a></r>", "count(//a[contains(., '%_\\')]) + count(//a[starts-with(., 'a')])", "2"),
    ];

    public static TheoryData<Engine, string> Matrix => StoreTesting.EnginesAndSchemas();

    public static TheoryData<Engine> Engines => StoreTesting.Engines;

    [Theory]
    [MemberData(nameof(Matrix))]
    public async Task Each_kind_gives_the_specified_answer(Engine engine, string schema)
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        var store = await database.StoreAsync(schema);
        var documents = Cases.Select(each => each.Xml).Distinct().ToList();
        foreach (var (index, xml) in documents.Index())
            await store.LoadTextAsync($"{index}", xml);
        foreach (var (xml, xpath, values) in Cases)
        {
            foreach (var style in new[] { PlanStyle.Tuned, PlanStyle.NoRewrites | PlanStyle.Portable })
            {
                var answer = await store.ValuesAsync(
                    xpath,
                    options: new() { DocumentPattern = $"{documents.IndexOf(xml)}", Style = style }
                );
                Assert.Equal((xpath, values), (xpath, string.Join('|', answer)));
            }
        }
    }

    [Theory]
    [MemberData(nameof(Engines))]
    public async Task Contexts_that_were_found_in_the_whole_store_are_grouped_by_document(Engine engine)
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        var store = await database.StoreAsync();
        await store.LoadTextAsync("a", "<r><a k='1'>t</a><a k='1' m='2'/></r>");
        await store.LoadTextAsync("b", "<r><a k='1'>u</a><a k='1' m='3'/></r>");

        foreach (var seed in Enumerable.Range(0, 20))
        {
            QueryOptions options = new() { Costs = ForcedCosts.From((ulong)seed) };
            Assert.Equal(
                ["t", "t"],
                await store.ValuesAsync(
                    "//@*[contains(normalize-space(), 2)]/preceding::node()",
                    null,
                    options,
                    XPathContent.Markup
                )
            );
            Assert.Equal(
                ["u"],
                await store.ValuesAsync(
                    "/r//a[@k = ' x']/text() | //a[@m = '3' or @* = 'x']/preceding-sibling::a",
                    null,
                    options,
                    XPathContent.Markup
                )
            );
        }
    }

    [Theory]
    [MemberData(nameof(Engines))]
    public async Task A_huge_text_node_is_compared_like_any_other(Engine engine)
    {
        var random = new Random(1);
        await using var database = await TestDatabase.CreateAsync(engine);
        var store = await database.StoreAsync();
        await store.LoadTextAsync("a", $"<r><i>{random.GetString("abcdefghijklmnopqrstuvwxyz ", 11_000_000)}</i><i>y</i></r>");
        Assert.Equal(["1 11000001"], await store.ValuesAsync("concat(count(//i[.='y']), ' ', string-length(/))"));
    }

    [Theory]
    [MemberData(nameof(Engines))]
    public async Task Deep_documents_and_many_names_are_queried_whole(Engine engine)
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        var store = await database.StoreAsync();
        await store.LoadTextAsync(
            "deep",
            string.Concat(Enumerable.Repeat("<a>x", 1500)) + string.Concat(Enumerable.Repeat("</a>", 1500))
        );
        await store.LoadTextAsync(
            "wide",
            $"<r>{string.Concat(Enumerable.Range(0, 3000).Select(each => $"<a xmlns='urn:{each}'/>"))}</r>"
        );
        Assert.Equal(["1500", "0"], await store.ValuesAsync("count(//a)"));
        Assert.Equal(["1499", "0"], await store.ValuesAsync("count(//a/ancestor::a)"));
        Assert.Equal(["1498", "0"], await store.ValuesAsync("count(//a//a//a/text())"));
        Assert.Equal(["0", "6000"], await store.ValuesAsync("count(/r/*/namespace::*)"));
        Assert.Equal(["<a xmlns=\"urn:2999\"/>"], await store.MarkupAsync("/r/*[last()]"));
    }
}
