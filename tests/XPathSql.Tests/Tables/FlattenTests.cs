using System.Xml.Linq;
using XPathSql.Tests.Querying;
using XPathSql.Tests.Storage;
using XPathSql.Tests.Support;

namespace XPathSql.Tests.Tables;

public class FlattenTests
{
    private const string Orders =
        "<s><order id='1' zip='01234'><at><city>X</city><On>2024-12-31</On></at><note>a <b>bold</b> one</note>"
        + "<lines><line n='2'>p</line><line n='3'>q</line></lines></order><order id='2' zip='99999'><lines><line "
        + "n='4'>r</line></lines></order></s>";

    public static TheoryData<Engine> Engines => StoreTesting.Engines;

    public static TheoryData<Engine, string> Matrix => StoreTesting.EnginesAndSchemas();

    [Theory]
    [MemberData(nameof(Matrix))]
    public async Task Single_values_become_columns_and_repeats_become_tables(Engine engine, string schema)
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        var store = await database.StoreAsync(schema);
        await store.LoadTextAsync("a", Orders);

        var proposed = await store.ProposeTablesAsync("shop", "//order");
        Assert.Empty(await store.Session.Database.FindObjectsAsync(["shop"], default));
        var tables = await store.FlattenAsync("shop", "//order");

        Assert.Equal(Layout(proposed), Layout(tables));
        Assert.Equal(
            [
                "shop: _id _document id:WholeNumber zip at_city at_on:Date note note_xml:Xml",
                "shop_line: _id _document _parent _position:WholeNumber line n:WholeNumber",
            ],
            Layout(tables)
        );
        Assert.Equal([2, 3], tables.Select(table => table.Rows));
        Assert.Equal(
            ["a,01234,X,a bold one,<note>a <b>bold</b> one</note>"],
            store.Rows("SELECT _document, zip, at_city, note, note_xml FROM shop WHERE id = 1")
        );
        Assert.Equal(
            ["1,1,p", "1,2,q", "2,1,r"],
            store.Rows("SELECT id, _position, line FROM shop s JOIN shop_line l ON l._parent = s._id ORDER BY n")
        );
        await store.DropViewAsync("shop");
        Assert.Empty(await store.Session.Database.FindObjectsAsync(["shop", "shop_line"], default));
    }

    [Theory]
    [MemberData(nameof(Engines))]
    public async Task Recursion_refers_to_its_own_table(Engine engine)
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        var store = await database.StoreAsync();
        await store.LoadTextAsync("a", "<r><part k='a'><part k='b'><part k='c'/></part><part k='d'/></part></r>");

        Assert.Equal(["parts"], store.Flatten("parts", "//part").Select(table => table.Name));
        Assert.Equal(["whole", "whole_part"], store.Flatten("whole", "/r").Select(table => table.Name));

        Assert.Equal(
            ["a,-,1", "b,a,1", "c,b,1", "d,a,2"],
            store.Rows("SELECT c.k, p.k, c._position FROM parts c LEFT JOIN parts p ON p._id = c._parent ORDER BY 1")
        );
        Assert.Equal(["a"], store.Rows("SELECT k FROM whole_part WHERE _parent IN (SELECT _id FROM whole)"));
    }

    [Theory]
    [InlineData("0 -12 9223372036854775807", "WholeNumber", "WholeNumber")]
    [InlineData("1.5 2", "Number", "ExactNumber")]
    [InlineData("1.50 2", "Number", "ExactNumber")]
    [InlineData("&#32;7&#10; 8", "WholeNumber", "WholeNumber")]
    [InlineData("123456789012.34500000 0.000000000000000000125", "Number", "ExactNumber")]
    [InlineData("1234567890123.456789", "ExactNumber", "ExactNumber")]
    [InlineData("9223372036854775808", "ExactNumber", "ExactNumber")]
    [InlineData("true false", "Text", "Boolean")]
    [InlineData("2024-06-01T12:00:00.5Z", "Text", "Timestamp")]
    [InlineData("2024-06-01T12:00:00+01:00", "Text", "Text")]
    [InlineData("1 01234", "Text", "Text")]
    [InlineData("+5", "Text", "Text")]
    [InlineData("1e3", "Text", "Text")]
    [InlineData("-0", "Text", "Text")]
    [InlineData("2023-02-29", "Text", "Text")]
    public async Task A_column_gets_a_type_only_if_every_value_reads_back_the_same(
        string values,
        string onSqlite,
        string onPostgres
    )
    {
        foreach (var (engine, type) in new[] { (Engine.Sqlite, onSqlite), (Engine.Postgres, onPostgres) })
        {
            await using var database = await TestDatabase.CreateAsync(engine);
            var store = await database.StoreAsync();
            var xml = $"<r>{string.Concat(values.Split(' ').Select(value => $"<i v='{value}'/>"))}</r>";
            await store.LoadTextAsync("a", xml);

            Assert.Equal(type, $"{store.Flatten("items", "//i")[0].Columns[^1].Type}");
            FlatValues.AssertHoldsAll(store, "items", XElement.Parse(xml).Elements());
        }
    }

    [Theory]
    [MemberData(nameof(Engines))]
    public async Task Numbers_compare_as_numbers_or_are_said_to_be_text(Engine engine)
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        var store = await database.StoreAsync();
        await store.LoadTextAsync(
            "a",
            "<r><e amt='9.5' zip='01234' big='1.00000000000000000001' gap='1' word='1'><n> 2 </n></e><e amt='120.25' gap=''/>"
                + "<e amt='7.10' word='x'><n>\n10\n</n></e></r>"
        );
        List<string> hints = [];

        var tables = await store.FlattenAsync("e", "//e", options: new() { OnHint = hints.Add });

        Assert.Equal(["120.25,10,1"], store.Rows("SELECT max(amt), max(n), (SELECT count(*) FROM e WHERE amt > 50) FROM e"));
        Assert.Equal(hints, tables[0].Warnings);
        Assert.Equal(
            engine == Engine.Sqlite ? ["e.zip", "e.big", "e.gap"] : ["e.zip", "e.gap"],
            hints.Select(hint => hint[..hint.IndexOf(" holds numbers as text", StringComparison.Ordinal)])
        );
        Assert.Contains("'01234'", hints[0]);

        await store.LoadTextAsync("b", "<e amt='+3'/>", new() { OnWarning = warning => hints.Add(warning.Message) });
        Assert.Contains("e.amt holds numbers as text, to keep '+3'", hints[^1]);
    }

    [Theory]
    [InlineData("<t><error/></t>", "<t><error message='m'/></t>")]
    [InlineData("<t><error/></t>", "<t><error><why>m</why></error></t>")]
    [InlineData("<t><error> </error></t>", "<t><error><why>m</why></error></t>")]
    [InlineData("<t><error/></t>", "<t><error>7</error></t>")]
    [InlineData("<t><run><error/></run></t>", "<t><run><error at='1'>2024-12-31</error></run></t>")]
    public async Task That_an_element_is_there_is_a_value_too(string empty, string full)
    {
        foreach (var (engine, comesLater) in new[] { (Engine.Sqlite, false), (Engine.Sqlite, true), (Engine.Postgres, true) })
        {
            await using var database = await TestDatabase.CreateAsync(engine);
            var store = await database.StoreAsync();
            await store.LoadTextAsync("a", $"<s><t/>{full}{(comesLater ? "" : empty)}</s>");
            await store.FlattenAsync("t", "//t");
            await store.LoadTextAsync("b", $"<s>{(comesLater ? empty : "")}</s>");

            var columns = store.ProposeTables("other", "//t")[0].Columns.Skip(2).Select(column => column.Name);
            Assert.Equal(3, store.Rows($"SELECT DISTINCT {string.Join(", ", columns)} FROM t").Count);
            Assert.Empty(store.Check());
        }
    }

    [Theory]
    [InlineData("if (/r) then //o else ()")]
    [InlineData("if (/x) then () else /r/o")]
    [InlineData("//o | ()")]
    [InlineData("//o | //o")]
    [InlineData("//l/..")]
    [InlineData("/r/o/.")]
    [InlineData("(//o)[1]")]
    [InlineData("//o except //l")]
    public async Task The_records_may_be_selected_by_any_expression(string records)
    {
        await using var database = await TestDatabase.CreateAsync(Engine.Sqlite);
        var store = await database.StoreAsync();
        await store.LoadTextAsync("a", "<r><o><l>a</l><l>b</l></o><m><l2>outside</l2></m></r>");

        await store.FlattenAsync("t", records);

        Assert.Equal(["a", "b"], store.Rows("SELECT l FROM t_l ORDER BY _position"));
    }

    [Fact]
    public async Task The_document_node_can_be_the_record()
    {
        await using var database = await TestDatabase.CreateAsync(Engine.Sqlite);
        var store = await database.StoreAsync();
        await store.LoadTextAsync("a", "<r><l>a</l><l>b</l><x><r><l>c</l></r></x></r>");
        await store.LoadTextAsync("b", "<s><l>d</l><l>e</l><y><z><s/></z></y></s>");

        await store.FlattenAsync("t", "/");

        FlatValues.AssertHoldsAll(store, "t", store.Query("/*").Select(node => node.ToXElement()));
    }

    [Theory]
    [MemberData(nameof(Engines))]
    public async Task Growth_names_every_column_that_means_something_else_now(Engine engine)
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        var store = await database.StoreAsync();
        string Wide(string value) => string.Concat(Enumerable.Range(0, 12).Select(number => $" c{number}='{value}'"));
        await store.LoadTextAsync("a", $"<o{Wide("1")}><line amt='1' sku='x'/><tag>a</tag></o>");
        await store.FlattenAsync("o", "/o");
        List<string> warnings = [];
        LoadOptions listening = new() { OnWarning = warning => warnings.Add(warning.Message) };

        await store.LoadTextAsync("b", $"<o{Wide("x")}><line amt='2'/><line amt='3'/></o>", listening);
        await store.LoadTextAsync("c", "<o><tag>a</tag><tag>b</tag></o>", listening);

        Assert.Contains("o.line_amt, o.line_sku have only the first value", warnings[0]);
        Assert.All(Enumerable.Range(0, 12), number => Assert.Contains($"o.c{number} (from integer to text)", warnings[0]));
        Assert.EndsWith(
            "a new table o_tag for /o/tag; o.tag has only the first value of an element that now repeats.",
            warnings[1]
        );
    }

    [Fact]
    public async Task Names_that_PostgreSQL_has_for_other_things_are_avoided()
    {
        await using var database = await TestDatabase.CreateAsync(Engine.Postgres);
        var store = await database.StoreAsync();
        await store.LoadTextAsync("a", "<o xmin='1'/>");
        await store.FlattenAsync("o", "/o");
        store.Execute("CREATE TYPE o_n AS ENUM ('x'); CREATE DOMAIN o_n_2 AS text; ALTER TABLE o ADD mine text DEFAULT 'own'");

        await store.LoadTextAsync("b", "<o mine='theirs'><n>1</n><n>2</n></o>");
        var inferred = await store.MaterializeViewAsync("box", "/o", await store.InferColumnsAsync("/o"), ["xmin"]);

        Assert.Equal(["1", "2"], store.Rows("SELECT n FROM o_n_3 ORDER BY 1"));
        Assert.Equal(["own,-", "own,theirs"], store.Rows("SELECT mine, mine_2 FROM o ORDER BY _doc"));
        Assert.Equal(["1"], store.Rows("SELECT xmin_2 FROM box WHERE xmin_2 IS NOT NULL"));
        Assert.Contains("'xmin_2'", Assert.Single(inferred.Warnings));
        Assert.Empty(store.Check());
    }

    [Theory]
    [MemberData(nameof(Engines))]
    public async Task Tables_and_depth_have_stated_limits(Engine engine)
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        var store = await database.StoreAsync();
        await store.LoadTextAsync("a", "<r k='1'/>");
        await store.FlattenAsync("t", "/r");
        var levels = Enumerable.Range(0, 101).ToList();
        List<string> warnings = [];

        await store.LoadTextAsync(
            "wide",
            $"<r k='2'>{string.Concat(Enumerable.Range(0, 500).Select(number => $"<n{number}/><n{number}/>"))}</r>",
            new() { OnWarning = warning => warnings.Add(warning.Message) }
        );
        await store.LoadTextAsync(
            "deep",
            $"<d>{string.Concat(levels.Select(level => $"<d{level}>"))}"
                + $"{string.Concat(levels.Select(level => $"</d{100 - level}>"))}</d>"
        );

        Assert.Contains("need 501 tables, and the limit is 500", Assert.Single(warnings));
        Assert.Equal(["1", "2"], store.Rows("SELECT k FROM t ORDER BY k"));
        Assert.Contains("lack some values", Assert.Single(store.Check()).Description);
        Assert.Contains(
            "the limit is 500",
            (await Assert.ThrowsAsync<StoreException>(() => store.FlattenAsync("t", "/r"))).Message
        );
        Assert.Contains(
            "more than 100 deep",
            (await Assert.ThrowsAsync<StoreException>(() => store.FlattenAsync("u", "/d"))).Message
        );
    }

    [FullTheory]
    [MemberData(nameof(Engines))]
    public async Task Names_are_distinct_and_short_and_columns_few_enough(Engine engine)
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        var store = await database.StoreAsync();
        var lengthy = new string('é', 70);
        var xml =
            "<r xmlns:p='urn:p' Name='a' _id='b' "
            + $"xmin='c'><name>d</name><NAME>e</NAME><p:name>f</p:name><{lengthy}1>g</{lengthy}1><{lengthy}2>h</{lengthy}2>"
            + "<x>1</x><x>2</x>"
            + string.Concat(Enumerable.Range(0, 2100).Select(number => $"<c{number}>v{number}</c{number}>"))
            + "</r>";
        store.Execute("CREATE TABLE wide_x (mine integer)");
        await store.LoadTextAsync("a", xml);

        var tables = await store.FlattenAsync("wide", "/r");

        Assert.All(tables, table => Assert.InRange(table.Columns.Count, 3, 255));
        Assert.All(
            tables.SelectMany(table => table.Columns),
            column => Assert.InRange(System.Text.Encoding.UTF8.GetByteCount(column.Name), 1, 63)
        );
        Assert.Equal(["a,b,c,d,e,f"], store.Rows("SELECT name, _id_2, xmin_2, name_2, name_3, p_name FROM wide"));
        Assert.Equal(["1", "2"], store.Rows("SELECT x FROM wide_x_2 ORDER BY 1"));
        Assert.Equal(Layout(tables), Layout(await store.FlattenAsync("wide", "/r")));
        FlatValues.AssertHoldsAll(store, "wide", [XElement.Parse(xml)]);
    }

    [Theory]
    [InlineData("<order id='3'><gift>yes</gift></order>", "a new column shop.gift")]
    [InlineData("<order id='3'><at><city>Y</city></at><at><city>Z</city></at></order>", "a new table shop_at")]
    [InlineData("<order id='A-3'/>", "a wider type for shop.id")]
    [InlineData("<order id='3'><at><city>New <i>York</i></city></at></order>", "a new column shop.at_city_xml")]
    [InlineData("<order id='3'><lines><line n='5'><line n='6'/></line></lines></order>", "shop_line for all of")]
    [InlineData("<order id='3' xmlns:p='urn:p' p:id='x'/>", "a new column shop.p_id")]
    public async Task The_tables_grow_to_hold_what_a_later_document_brings(string order, string change)
    {
        foreach (var engine in new[] { Engine.Sqlite, Engine.Postgres })
        {
            await using var database = await TestDatabase.CreateAsync(engine);
            var store = await database.StoreAsync();
            await store.LoadTextAsync("a", Orders);
            await store.FlattenAsync("shop", "//order");
            store.Execute("CREATE INDEX mine ON shop (zip)");
            List<string> warnings = [];

            await store.LoadTextAsync("b", $"<s>{order}</s>", new() { OnWarning = warning => warnings.Add(warning.Message) });
            await store.LoadTextAsync("c", Orders, new() { OnWarning = warning => warnings.Add(warning.Message) });

            Assert.Contains(change, Assert.Single(warnings));
            Assert.Equal(["mine"], await store.Session.Database.FindObjectsAsync(["mine"], default));
            FlatValues.AssertHoldsAll(store, "shop", store.Query("//order").Select(node => node.ToXElement()));
            Assert.Empty(store.Check());
        }
    }

    [FullTheory]
    [InlineData(
        Engine.Sqlite,
        "CREATE TRIGGER mine BEFORE UPDATE ON shop BEGIN SELECT raise(ABORT, 'frozen'); END",
        "DROP TRIGGER mine"
    )]
    [InlineData(Engine.Postgres, "CREATE VIEW mine AS SELECT id FROM shop", "DROP VIEW mine")]
    public async Task Tables_that_cannot_grow_say_what_they_lack_until_they_are_refreshed(
        Engine engine,
        string obstacle,
        string removal
    )
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        var store = await database.StoreAsync();
        await store.LoadTextAsync("a", Orders);
        await store.FlattenAsync("shop", "//order");
        store.Execute(obstacle);
        List<string> warnings = [];

        await store.LoadTextAsync(
            "b",
            "<order id='A-3' zip='1'/>",
            new() { OnWarning = warning => warnings.Add(warning.Message) }
        );

        Assert.Matches("a wider type for shop.id.*XmlStore.FlattenAsync for shop '//order'", Assert.Single(warnings));
        Assert.Equal(["-,1"], store.Rows("SELECT id, zip FROM shop WHERE _document = 'b'"));
        Assert.Contains("lack some values", Assert.Single(store.Check()).Description);
        store.Execute(removal);
        await store.FlattenAsync("shop", "//order");
        Assert.Equal(["A-3"], store.Rows("SELECT id FROM shop WHERE _document = 'b'"));
        Assert.Empty(store.Check());
    }

    [FullTheory]
    [MemberData(nameof(Engines))]
    public async Task Every_value_of_every_real_document_is_in_the_tables(Engine engine)
    {
        foreach (var path in SharedFiles.Documents())
            await AssertFlattensAsync(engine, [path]);
    }

    /// <summary>The collections are whole under XPATHSQL_TEST_ALL=true, and otherwise give a few files each.</summary>
    [FullTheory]
    [InlineData("cldr", 200)]
    [InlineData("treebank", 11)]
    [InlineData("kanjidic", 1)]
    public async Task Every_value_of_a_real_collection_is_in_the_tables(string collection, int oneIn)
    {
        using var folder = new TempFolder();
        await ExternalProgram.RunAsync("tar", "-xf", SharedFiles.PathOf($"workloads/{collection}.tar.xz"), "-C", folder.Path);
        var files = Directory.GetFiles(folder.Path, "*.xml", SearchOption.AllDirectories).Order(StringComparer.Ordinal);
        foreach (var engine in Answers.WholeMatrix ? [Engine.Sqlite, Engine.Postgres] : new[] { Engine.Sqlite })
            await AssertFlattensAsync(engine, [.. files.Where((_, index) => Answers.WholeMatrix || index % oneIn == 0)]);
    }

    private static async Task AssertFlattensAsync(Engine engine, string[] files)
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        var store = await database.StoreAsync();
        Assert.Empty((await store.LoadAllAsync(files)).Failures);

        await store.FlattenAsync("t", "/*");

        FlatValues.AssertHoldsAll(store, "t", files.Select(Root));
        await store.DropAsync();

        static XElement Root(string path)
        {
            using var reader = XmlSource.FromFile(path);
            return XDocument.Load(reader).Root!;
        }
    }

    private static string[] Layout(IEnumerable<MaterializedTable> tables) =>
        [.. tables.Select(table => $"{table.Name}: {string.Join(' ', table.Columns.Select(Describe))}")];

    private static string Describe(XPathColumn column) =>
        column.Type == XPathColumnType.Text ? column.Name : $"{column.Name}:{column.Type}";
}
