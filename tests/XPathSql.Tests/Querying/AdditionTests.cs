using System.Text;
using Dapper;
using XPathSql.Tests.Storage;
using XPathSql.Tests.Support;
using XPathSql.Translator.Unicode;

namespace XPathSql.Tests.Querying;

/// <summary>What the oracle cannot judge of the additions to XPath 1.0.</summary>
public class AdditionTests
{
    private const string Books = """
        <r><book id='b1' on='2024-03-01' price='10'>
        <by><first>Ada</first><last>King</last></by><by><first>Bo</first><last>Li</last></by></book>
        <book id='b2' on='soon' cites='b1'><if>1</if><some>2</some><except>3</except><then xml:id='b1'>4</then></book></r>
        """;

    public static TheoryData<Engine> Engines => StoreTesting.Engines;

    [Theory]
    [MemberData(nameof(Engines))]
    public async Task An_expression_means_what_XPath_3_says(Engine engine)
    {
        (string XPath, string Expected)[] cases =
        [
            ("lower-case(concat('ΟΔΟΣ Σ ΣΑΣ. İ', /none))", "οδος σ σας. i\u0307"),
            ("upper-case(concat('straße ŉ ﬃ ıſ 𐐨', /none))", "STRASSE ʼN FFI IS 𐐀"),
            ("concat(ends-with(//first, ''), ends-with(//first, //none), ends-with('a', concat(//first, '')))", "truetruefalse"),
            ("1 div abs(-0)", "Infinity"),
            ("max(//none)", ""),
            ("concat(empty(avg(//none)), max(//book/@id), max(//book/string(@id)))", "trueNaNb2"),
            ("//book/if + //some - //book[if and some]/except", "0"),
            ("if (//if) then //then else //else", "4"),
            ("//book/* except //except intersect //book/*[position() > 2] except //by", "4"),
            ("if (//none) then //by else 'no one'", "no one"),
            ("//book/id(@cites)/name()", "then"),
            ("some $a in //by, $b in $a/* satisfies $b = 'Li' and $a/first = 'Bo'", "true"),
            ("fn:exists(())", "false"),
            ("//book[@on < xs:date('2030-01-01') or @on != xs:date('2030-01-01')]/@id", "b1"),
            ("xs:dateTime('9999-12-31T23:59:59-05:00') > xs:dateTime(concat('0001-01-01T00:00:00+14:00', /none))", "true"),
            ("xs:dateTime(concat('1999-12-31T24:00:00.0-00:00', /none))", "2000-01-01T00:00:00Z"),
            ("xs:dateTime(concat('9999-12-31T24:00:00', /none))", ""),
            ("xs:date($plain)", "2021-01-01"),
            ("max(xs:date($plain))", "2021-01-01"),
            ("if ($plain) then xs:date($plain) else 1", "2021-01-01"),
            ("if ($plain = '') then 'none' else 1", "1"),
            ("if ($plain = '') then 'none' else ()", ""),
            ("//book[xs:date(@on) >= $day][xs:date(@on) < $instant]/@id", "b1"),
        ];
        await using var database = await TestDatabase.CreateAsync(engine);
        var store = await database.StoreAsync();
        await store.LoadTextAsync("books", Books);
        var variables = new
        {
            plain = "2021-01-01",
            day = new DateOnly(2024, 3, 1),
            instant = new DateTime(2024, 3, 1, 0, 0, 1, DateTimeKind.Utc),
        };

        foreach (var (xpath, expected) in cases)
            Assert.Equal($"{xpath}: {expected}", $"{xpath}: {string.Join('|', await store.ValuesAsync(xpath, variables))}");
    }

    [Theory]
    [InlineData("xs:date('2023-02-29')", "'2023-02-29' is not an xs:date at column 1")]
    [InlineData("xs:date(@a) - xs:date(@b)", "a date is not a number")]
    [InlineData("xs:date(@a) = xs:dateTime(@b)", "cannot be compared with an xs:dateTime")]
    [InlineData("1 + if (a) then 1 else 2", "this 'if' expression needs brackets around it at column 5")]
    [InlineData("if (a) then b", "expected 'else' at column 14")]
    [InlineData("a/name()/b", "'/' needs a node-set but is given a list")]
    [InlineData("a/distinct-values(b)", "at most one value for each node")]
    [InlineData("a except 1", "'except' needs a node-set")]
    [InlineData("tokenize(a, ' ')", "tokenize() is XPath 2.0")]
    [InlineData("for $x in a return $x", "write a function as a step")]
    [InlineData("xs:integer(a)", "xs:integer() is XPath 2.0")]
    public void What_cannot_be_answered_is_refused_with_the_reason(string xpath, string reason) =>
        Assert.Contains(
            reason,
            Assert.Throws<ExpressionException>(() => XmlStore.TranslateFor(SqlDialect.Sqlite, xpath)).Message,
            StringComparison.Ordinal
        );

    [Fact]
    public void An_expression_that_doubles_at_each_level_is_refused()
    {
        var xpath = Enumerable.Range(0, 40).Aggregate(".", (inner, _) => $"string(max(a[{inner}]))");

        Assert.Contains(
            "too large",
            Assert.Throws<ExpressionException>(() => XmlStore.TranslateFor(SqlDialect.Sqlite, xpath)).Message,
            StringComparison.Ordinal
        );
    }

    [Theory]
    [MemberData(nameof(Engines))]
    public async Task A_variable_that_is_no_date_is_an_error_though_a_plan_is_kept(Engine engine)
    {
        const string xpath = "//book[xs:date(@on) >= xs:date($from)]";
        await using var database = await TestDatabase.CreateAsync(engine);
        var store = await database.StoreAsync();
        await store.LoadTextAsync("books", Books);

        Assert.Equal(1, await store.CountAsync(xpath, new { from = "2024-03-01" }));
        Assert.Equal(0, await store.CountAsync(xpath, new { from = "2024-03-02" }));
        await Assert.ThrowsAsync<ExpressionException>(() => store.CountAsync(xpath, new { from = "2024-03-32" }));
    }

    [Theory]
    [MemberData(nameof(Engines))]
    public async Task Lists_are_results_and_columns_of_tables_and_views(Engine engine)
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        var store = await database.StoreAsync();
        await store.LoadTextAsync("one", Books);
        XPathColumn[] columns =
        [
            new("authors", "string-join(by/concat(first, ' ', last), '; ')"),
            new("shouted", "by/upper-case(last)", XPathColumnType.List),
            new("joined", "by/lower-case(last)") { Separator = "+" },
            new("highest", "max(@price)"),
            new("day", "xs:date(@on)", XPathColumnType.Date),
            new("price", "if (@price) then @price else 0", XPathColumnType.WholeNumber),
        ];
        await store.CreateViewAsync("plain", "//book", columns);
        await store.MaterializeViewAsync("kept", "//book", columns);
        await store.LoadTextAsync("two", "<r><book id='b1'/></r>");

        foreach (var view in new[] { "plain", "kept" })
        {
            Assert.Equal(
                ["Ada King; Bo Li/[\"KING\",\"LI\"]/king+li/10/2024-03-01/10", "/[]/none/-1/none/0", "/[]/none/-1/none/0"],
                await database.Connection.QueryAsync<string>(
                    "SELECT authors || '/' || replace(CAST(shouted AS text), ' ', '') || '/' || coalesce(joined, 'none') || '/' "
                        + $"|| CAST(coalesce(highest, -1) AS integer) || '/' || coalesce(CAST(day AS text), 'none') "
                        + $"|| '/' || price FROM {view} ORDER BY price DESC"
                )
            );
        }

        Assert.Equal(
            ["one: string b1", "one: string b2", "two: string b1"],
            await store.LocationsAsync("distinct-values(//@id | //@cites)")
        );
        Assert.Equal(["b2", "b1"], await store.ValuesAsync("distinct-values(//@id)", options: new() { Offset = 1, Limit = 2 }));
        Assert.Equal(3, await store.CountAsync("distinct-values(//@id)"));
        Assert.Empty(await store.CheckAsync());
    }

    [Fact]
    public async Task PostgreSQL_maps_every_letter_alike_in_the_C_locale()
    {
        await using var database = await TestDatabase.CreateAsync(
            Engine.Postgres,
            ownDatabase: true,
            "TEMPLATE template0 LOCALE 'C' ENCODING 'UTF8'"
        );
        var store = await database.StoreAsync();
        string[] texts =
        [
            .. CaseMapping
                .ToLower.Keys.Union(CaseMapping.ToUpper.Keys)
                .Chunk(50)
                .Select(codes => string.Concat(codes.Select(char.ConvertFromUtf32))),
            "Α'Σ ΑΣ'Α Σ'Σ'",
        ];
        await store.LoadTextAsync("letters", $"<r>{string.Concat(texts.Select(text => $"<t>{text}</t>"))}</r>");

        Assert.Equal(texts.Select(CaseMapping.Lower), await store.ValuesAsync("//t/lower-case(.)"));
        Assert.Equal(texts.Select(CaseMapping.Upper), await store.ValuesAsync("//t/upper-case(.)"));
        Assert.Equal(["true"], await store.ValuesAsync(@"matches(//t[last()], '^α\W\w \p{Lu}', 'i')"));
    }

    /// <summary>The text index relies on this.</summary>
    [Fact]
    public void A_character_folds_as_its_other_cases_do()
    {
        foreach (var character in CaseMapping.ToLower.Keys.Union(CaseMapping.ToUpper.Keys).Select(code => new Rune(code)))
        {
            string[] forms =
            [
                CaseMapping.Lower($"{character}"),
                CaseMapping.Upper($"{character}"),
                .. CaseMapping.Variants[character.Value].Select(char.ConvertFromUtf32),
            ];
            Assert.All(forms, form => Assert.Equal(CaseMapping.Fold($"{character}"), CaseMapping.Fold(form)));
        }
    }

    [Theory]
    [MemberData(nameof(Engines))]
    public async Task A_set_from_the_root_stays_within_each_of_many_documents(Engine engine)
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        var store = await database.StoreAsync();
        foreach (var number in Enumerable.Range(0, 12))
            await store.LoadTextAsync($"{number}", $"<r><a k='{number}'/><b k='{(number == 0 ? 0 : 99)}'/></r>");

        Assert.Equal(1, await store.CountAsync("//a[some $x in //b satisfies $x/@k < @k + 1]"));
        Assert.Equal(12, await store.CountAsync("//a[count(//b | @k) = 2]"));
    }
}
