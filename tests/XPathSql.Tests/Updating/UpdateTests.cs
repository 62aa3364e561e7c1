using XPathSql.Tests.Cli;
using XPathSql.Tests.Querying;
using XPathSql.Tests.Storage;
using XPathSql.Tests.Support;

namespace XPathSql.Tests.Updating;

public class UpdateTests
{
    private const string Shop =
        "<!DOCTYPE s [<!ATTLIST b id ID #IMPLIED>]><s><b n='k' id='k'><p>1</p>x<q/>y</b><b id='l'><p>2</p></b></s>";

    /// <summary>One that renumbers and folds its text, and the one that changes nodes in place.</summary>
    public static MatrixTheoryData<Engine, string> Ways => new([Engine.Sqlite, Engine.Postgres], ["summary", "dewey"]);

    [Theory]
    [MemberData(nameof(Ways))]
    public async Task Each_action_gives_what_XQuery_Update_would(Engine engine, string schema)
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        var store = await database.StoreAsync(schema);
        foreach (
            var (xml, update, expected) in new (string, UpdateCase, string)[]
            {
                ("<r><a>1</a><a>2</a></r>", new("//a", "set", "sum(../a)"), "<r><a>3</a><a>3</a></r>"),
                ("<r><a k='1'>x<a>y</a></a></r>", new("//a", "set", "count(a)"), "<r><a k=\"1\">1</a></r>"),
                ("<r>x<a/>y<a/>z</r>", new("//a", "delete"), "<r>xyz</r>"),
                ("<r><a/>x</r>", new("/r/node()", "with", "y<b/>z"), "<r>y<b/>zy<b/>z</r>"),
                ("<r a='1' b='2'/>", new("//@a", "with", "c='3' d='4'"), "<r c=\"3\" d=\"4\" b=\"2\"/>"),
                (
                    "<r xmlns='u'><a><b/></a></r>",
                    new("/*/*", "rename", "c"),
                    "<r xmlns=\"u\"><c xmlns=\"\"><b xmlns=\"u\"/></c></r>"
                ),
                ("<r xmlns='u'><a/></r>", new("//_:a", "rename", "_:c"), "<r xmlns=\"u\"><c/></r>"),
                ("<r xmlns:p='u'/>", new("/r", "append", "<p:a/>"), "<r xmlns:p=\"u\"><p:a/></r>"),
                ("<r xmlns='u'/>", new("/*", "append", "<_:a/>"), "<r xmlns=\"u\"><a/></r>"),
                ("<r/>", new("/r", "attributes", "xmlns:p='u' t='p:x'"), "<r xmlns:p=\"u\" t=\"p:x\"/>"),
                ("<r/>", new("/r", "with", "<!--c-->\n<s/>"), "<!--c-->\n<s/>"),
                ("<?a b?><r/>", new("/node()[1]", "set", "'  c'"), "<?a c?>\n<r/>"),
            }
        )
        {
            await store.LoadTextAsync("a", xml, new() { IfExists = ExistingDocument.Replace });
            await store.UpdateAsync(update.XPath, update.Change);
            Assert.Equal([expected], await store.MarkupAsync("/"));
        }
        Assert.Empty(await store.CheckAsync());
    }

    [Theory]
    [MemberData(nameof(Ways))]
    public async Task A_refused_update_names_the_document_and_the_cause_and_changes_no_document(Engine engine, string schema)
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        var store = await database.StoreAsync(schema);
        await store.LoadTextAsync("fine", "<r><e a='1'/></r>");
        await store.LoadTextAsync("bad", "<e a='1' b='2' xmlns:p='u'><!--c--></e>");
        var before = await store.MarkupAsync("/");
        foreach (
            var (update, cause) in new (UpdateCase, string)[]
            {
                (new("//@a", "rename", "b"), "two attributes named 'b'"),
                (new("//e", "attributes", "b=''"), "two attributes named 'b'"),
                (new("//e", "delete"), "no root element"),
                (new("//e", "after", "<f/>"), "2 root elements"),
                (new("//e", "before", "x"), "text outside the root"),
                (new("//e", "rename", "p:e"), "the prefix 'p' means 'u' already"),
                (new("//e | //comment()", "set", "'a--b'"), "a comment cannot hold '--'"),
                (new("//e | //comment()", "append", "x"), "a comment node, which cannot have children"),
                (new("//e/namespace::p", "delete"), "a namespace node, which cannot be deleted"),
            }
        )
        {
            var error = await Assert.ThrowsAsync<DocumentException>(() =>
                store.UpdateAsync(
                    update.XPath,
                    update.Change,
                    options: new() { Namespaces = new Dictionary<string, string> { ["p"] = "v" } }
                )
            );
            Assert.Equal("bad", error.Document);
            Assert.Contains(cause, error.Message);
        }
        foreach (
            var change in new[]
            {
                XmlChange.Append("<a>"),
                XmlChange.Rename("1"),
                XmlChange.Rename("z:a"),
                XmlChange.AddAttributes("a='1'/><b"),
                XmlChange.AddAttributes("xmlns='u'"),
            }
        )
            await Assert.ThrowsAsync<ArgumentException>(() => store.UpdateAsync("//nothing", change));
        QueryOptions reserved = new()
        {
            Namespaces = new Dictionary<string, string> { ["p"] = Oracle.OracleDocument.XmlNamespace },
        };
        await Assert.ThrowsAsync<ArgumentException>(() =>
            store.UpdateAsync("//e", XmlChange.Append("<p:b/>"), options: reserved)
        );
        Assert.Contains(
            "write 'sold'",
            (await Assert.ThrowsAsync<ArgumentException>(() => store.UpdateAsync("//e", XmlChange.Set("sold")))).Message
        );
        await Assert.ThrowsAsync<ExpressionException>(() => store.UpdateAsync("count(//e)", XmlChange.Delete()));

        Assert.Equal(before, await store.MarkupAsync("/"));
        Assert.Empty(await store.CheckAsync());
    }

    [Theory]
    [MemberData(nameof(Ways))]
    public async Task An_ID_from_the_DTD_follows_its_attribute(Engine engine, string schema)
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        var store = await database.StoreAsync(schema);
        await store.LoadTextAsync("a", Shop);
        foreach (
            var (update, ids) in new (UpdateCase, string)[]
            {
                (new("//@n", "set", "'m'"), "k l"),
                (new("id('k')/@id", "set", "'o'"), "l o"),
                (new("//q", "before", "<c xml:id='n'/>"), "l n o"),
                (new("id('l')/@id", "with", "id='k'"), "k n o"),
                (new("id('k')/@id", "rename", "other"), "n o"),
                (new("id('o')", "rename", "e"), "n o"),
                (new("id('o')", "delete"), ""),
            }
        )
        {
            Assert.Equal(1, await store.UpdateAsync(update.XPath, update.Change));
            Assert.Equal(ids, string.Join(' ', "k l m n o".Split(' ').Where(id => store.Count($"id('{id}')") > 0)));
            Assert.Empty(await store.CheckAsync());
        }
    }

    [Theory]
    [MemberData(nameof(Ways))]
    public async Task New_names_and_values_get_the_namespaces_that_they_need(Engine engine, string schema)
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        var store = await database.StoreAsync(schema);
        await store.LoadTextAsync("a", "<r xmlns='u' xmlns:p='v'><a t='x'>y</a></r>");
        List<string> hints = [];

        await store.UpdateAsync("//_:a/@t", XmlChange.Set("'p:int'"));
        Assert.Equal(["<a xmlns:p=\"v\" xmlns=\"u\" t=\"p:int\">y</a>"], await store.MarkupAsync("//_:a"));
        await store.UpdateAsync("/r", XmlChange.Append("<b/>"), options: new() { DefaultNamespace = "u", OnHint = hints.Add });
        await store.UpdateAsync("/r", XmlChange.Append("<c/>"), options: new() { IgnoreNamespaces = true, OnHint = hints.Add });
        await store.UpdateAsync("//c", XmlChange.Rename("d"), options: new() { IgnoreNamespaces = true, OnHint = hints.Add });
        Assert.Empty(hints);
        await store.UpdateAsync("/_:r", XmlChange.Append("<e/>"), options: new() { OnHint = hints.Add });

        Assert.EndsWith("<b/><d/><e xmlns=\"\"/></r>", Assert.Single(await store.MarkupAsync("/")));
        Assert.Contains("in no namespace", Assert.Single(hints));
    }

    [Fact]
    public async Task The_name_of_a_type_keeps_its_namespace()
    {
        const string xsi = "http://www.w3.org/2001/XMLSchema-instance";
        await using var database = await TestDatabase.CreateAsync(Engine.Sqlite);
        var store = await database.StoreAsync();
        await store.LoadTextAsync("a", $"<p:r xmlns:p='u' xmlns='d' xmlns:xsi='{xsi}' xsi:type='T'/>");

        await store.UpdateAsync(
            "/*",
            XmlChange.Append("<b xsi:type='t:T'/>"),
            options: new() { Namespaces = new Dictionary<string, string> { ["t"] = "v" } }
        );

        Assert.Equal(["v"], await store.ValuesAsync("//b/namespace::t"));
        Assert.Contains(
            "xsi:type",
            (await Assert.ThrowsAsync<DocumentException>(() => store.UpdateAsync("/*", XmlChange.Rename("s")))).Message
        );
    }

    [FullTheory]
    [MemberData(nameof(Ways))]
    public async Task The_counts_of_a_large_document_stay_right_as_it_crosses_the_size_for_a_census(Engine engine, string schema)
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        var store = await database.StoreAsync(schema);
        await store.LoadTextAsync("a", StoreTesting.Large(1666));
        foreach (
            var (update, count) in new (UpdateCase, int)[]
            {
                (new("id('i7')", "append", "<b/><c/>"), 1667),
                (new("id('i8')", "append", "<b/><b/>"), 1669),
                (new("//c", "delete"), 1669),
                (new("id('i7')", "delete"), 1667),
            }
        )
        {
            await store.UpdateAsync(update.XPath, update.Change);
            Assert.Equal(count, store.Evaluate<int>("count(//b)"));
            Assert.Empty(await store.CheckAsync());
        }
    }

    [Theory]
    [MemberData(nameof(StoreTesting.Engines), MemberType = typeof(StoreTesting))]
    public async Task A_document_that_grows_keeps_its_place_among_the_others(Engine engine)
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        var store = await database.StoreAsync();
        foreach (var number in Enumerable.Range(0, 12))
            await store.LoadTextAsync($"{number}", $"<r><k>x</k>{(number % 5 == 0 ? $"<v>{number}</v>" : "")}</r>");
        Assert.Equal(["0", "5", "10"], await store.ValuesAsync("//v"));

        await store.UpdateAsync("/r", XmlChange.Append("<v>a</v>"), document: "0");
        await store.LoadTextAsync("later", "<r><v>b</v></r>");

        Assert.Equal(["0", "a", "5", "10", "b"], await store.ValuesAsync("//v"));
        Assert.Equal("0", store.ListDocuments()[0].Name);
        Assert.Empty(await store.CheckAsync());
    }

    [Theory]
    [MemberData(nameof(Ways))]
    public async Task Flattened_tables_follow_an_update_and_grow_for_it(Engine engine, string schema)
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        var store = await database.StoreAsync(schema);
        await store.LoadTextAsync("a", "<s><b><p>1</p></b><b><p>2</p></b></s>");
        await store.FlattenAsync("book", "//b");

        await store.UpdateAsync("//p", XmlChange.Set(". * 10"));
        await store.UpdateAsync("//b[2]", XmlChange.Append("<note>n</note>"));

        Assert.Equal(["10,-", "20,n"], store.Rows("SELECT p, note FROM book ORDER BY p"));
        Assert.Empty(await store.CheckAsync());
    }

    [Theory]
    [MemberData(nameof(StoreTesting.Engines), MemberType = typeof(StoreTesting))]
    public async Task A_store_of_format_1_must_be_upgraded_first(Engine engine)
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        var store = await FormatTests.RestoreFormat1Async(database.Connection, engine);

        Assert.Contains(
            "Upgrade",
            (await Assert.ThrowsAsync<StoreException>(() => store.UpdateAsync("//comment()", XmlChange.Delete()))).Message
        );
        await store.UpgradeAsync();

        Assert.Equal(1, store.Update("//comment()", XmlChange.Delete()));
        Assert.Empty(await store.CheckAsync());
    }

    [FullTheory]
    [MemberData(nameof(StoreTesting.Engines), MemberType = typeof(StoreTesting))]
    public async Task The_command_prints_the_number_of_nodes_and_a_dry_run_lists_them(Engine engine)
    {
        await using var space = await Workspace.CreateAsync(engine);
        space.Folder.Write("s.xml", Shop);
        await space.LinesAsync("load", "s.xml");

        var listed = await space.LinesAsync("update", "//p", "--set", ". + $more", "--num", "more=5", "--dry-run");
        Assert.Equal(["document,path,value\r", "s.xml,/s[1]/b[1]/p[1],6\r", "s.xml,/s[1]/b[2]/p[1],7\r"], listed);
        Assert.Equal(["1"], await space.LinesAsync("update", "//p", "--set", ". + 5", "--limit", "1"));
        Assert.Equal(["0"], await space.LinesAsync("update", "//p[. = 1]", "--delete"));
        Assert.Equal(["1"], await space.LinesAsync("update", "//q", "--with", ""));
        (await space.RunAsync("update", "/s", "--delete", "--dry-run")).Expect(1, "no root element");
        (await space.RunAsync("update", "//p", "--append", "<a>")).Expect(2, "elements are not closed: a");
        (await space.RunAsync("update", "//p", "--delete", "--rename", "a")).Expect(2, "exactly one of");

        Assert.Equal(["6xy2"], await space.LinesAsync("query", "string(/)"));
    }
}
