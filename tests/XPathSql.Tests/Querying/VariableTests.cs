using System.Xml.Serialization;
using Dapper;
using XPathSql.Tests.Storage;
using XPathSql.Tests.Support;

namespace XPathSql.Tests.Querying;

/// <summary>Variables that XPath has no type for.</summary>
public class VariableTests
{
    private const string Times = """
        <r><t n="1">2026-03-01</t><t n="2"> 2026-03-01T23:30:00-02:00 </t><t n="3">2026-03-02T01:30:00.000001Z</t>
        <t n="4">2026-02-30</t><t n="5">soon</t><t n="6">1969-12-31T23:59:59.5</t></r>
        """;

    [Flags]
    private enum Kind
    {
        [XmlEnum("380")]
        Invoice = 1,

        [XmlEnum("381")]
        Credit = 2,
    }

    public static TheoryData<Engine> Engines => StoreTesting.Engines;

    public static MatrixTheoryData<Engine, string> Stores => new([Engine.Sqlite, Engine.Postgres], ["summary", "accelerator"]);

    [Theory]
    [MemberData(nameof(Stores))]
    public async Task Dates_compare_as_time_and_lists_by_any_item(Engine engine, string schema)
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        var store = await database.StoreAsync(schema);
        await store.LoadXmlAsync(Times, "d");
        var instant = new DateTimeOffset(2026, 3, 2, 3, 30, 0, TimeSpan.FromHours(2));
        (string Test, object Value, string Expected)[] cases =
        [
            (". = $v", instant, "2"),
            (". = $v", instant.UtcDateTime.AddMicroseconds(1), "3"),
            ("$v < .", instant, "3"),
            ("text() != $v", instant, "136"),
            ("string() = $v", new DateTime(1969, 12, 31, 23, 59, 59, 500), "6"),
            (". <= $v", new DateOnly(2026, 3, 1), "126"),
            (". = $v", new DateOnly(2026, 3, 1), "1"),
            ("starts-with(normalize-space(), $v)", new DateOnly(2026, 3, 1), "12"),
            ("@n = $v", 2.0m, "2"),
            ("@n = $v", new[] { 5, 1, 3 }, "135"),
            ("$v = @n", new List<string> { "2", "02", "x" }, "2"),
            ("@n = $v", Enumerable.Range(4, 1000), "456"),
            ("@n + 1 > $v", new[] { 6, 5 }, "56"),
            ("position() = $v", new[] { 2, 4 }, "24"),
            ("not(@n = $v)", Array.Empty<int>(), "123456"),
            ("@n != $v", new[] { 1 }, "23456"),
            (". = $v", new object[] { "soon", instant }, "25"),
        ];

        foreach (var (test, v, expected) in cases)
        {
            var sql = await store.TranslateAsync($"//t[{test}]/@n", new { v });
            Assert.Equal((test, expected), (test, string.Concat(await store.ValuesAsync($"//t[{test}]/@n", new { v }))));
            Assert.Equal(
                expected,
                string.Concat(database.Connection.Query(sql.Text, sql.Parameters).Select(row => (string)row.value))
            );
        }

        var table = await store.MaterializeViewAsync(
            "kept",
            "//t[@n = $some][. >= $from]",
            [new("n", "@n")],
            variables: new { some = new[] { 1, 2, 3 }, from = instant }
        );
        await store.LoadXmlAsync(Times, "again");
        Assert.Equal((2, 4), (table.Rows, store.Number("SELECT count(*) FROM kept")));
    }

    [Theory]
    [MemberData(nameof(Engines))]
    public async Task What_a_variable_writes_is_read_back_and_found_by_it(Engine engine)
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        var store = await database.StoreAsync();
        await store.LoadXmlAsync("<r><k>x</k></r>", "d");
        void Check<T>(T v, string text)
        {
            store.Update("//k", XmlChange.Set("concat('[', if (.) then $v else 0, ']')"), new { v });
            Assert.Equal($"[{text}]", store.Evaluate<string>("//k"));
            store.Update("//k", XmlChange.Set("$v"), new { v });
            Assert.Equal((text, v), (store.Evaluate<string>("//k"), store.Evaluate<T>("//k")));
            Assert.Equal(1, store.Count("/r[k = $v][$all = k][not(k != $v)]", new { v, all = new[] { v } }));
        }

        Check(19.50m, "19.50");
        Check(12345678901234.56789m, "12345678901234.56789");
        Check(-0.0000000000000000000000000001m, "-0.0000000000000000000000000001");
        Check(decimal.MaxValue, "79228162514264337593543950335");
        Check(long.MinValue, "-9223372036854775808");
        Check(0.1f, "0.1");
        Check(Kind.Credit, "381");
        Check(Kind.Invoice | Kind.Credit, "380 381");
        Check(new DateTime(2026, 3, 1, 9, 30, 0), "2026-03-01T09:30:00");
        Check(new DateTime(2026, 3, 1, 9, 30, 0, DateTimeKind.Utc), "2026-03-01T09:30:00Z");
        Check(TimeSpan.FromMinutes(90), "PT1H30M");
        Check(new Uri("http://example.org/a%20b"), "http://example.org/a%20b");
    }

    [Theory]
    [MemberData(nameof(Engines))]
    public async Task A_variable_equals_the_texts_that_are_read_as_its_value(Engine engine)
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        var store = await database.StoreAsync();
        var guid = Guid.Parse("0f8fad5b-d9cb-469f-a165-70867728950e");
        string[] texts =
        [
            "12345678901234.56789",
            " 012345678901234.567890 ",
            "12345678901234.56788",
            "12345678901234.567891",
            "381",
            "Credit",
            "380",
            $"{guid}".ToUpperInvariant(),
            "2026-01-31 09:30 +0100",
        ];
        var xml = $"<r>{string.Concat(texts.Select((text, index) => $"<k n='{index}'>{text}</k>"))}</r>";
        await store.LoadXmlAsync(xml, "d");
        (object Value, string Expected)[] cases =
        [
            (12345678901234.56789m, "0123"),
            (Kind.Credit, "45"),
            (new[] { Kind.Invoice, Kind.Credit }, "456"),
            (guid, "7"),
            (Enumerable.Range(0, 1000).Select(_ => Guid.NewGuid()).Append(guid), "7"),
            (new DateTime(2026, 1, 31, 8, 30, 0), "8"),
        ];

        foreach (var (v, expected) in cases)
            Assert.Equal(expected, string.Concat(await store.ValuesAsync("//k[. = $v]/@n", new { v })));
        Assert.Equal(new DateTime(2026, 1, 31, 8, 30, 0), store.Evaluate<DateTime>("//k[last()]"));
        await store.MaterializeViewAsync("kept", "//k[. = $v]", [new("v", "string($v)")], variables: new { v = cases[0].Value });
        await store.LoadXmlAsync(xml, "again");
        Assert.Equal(Enumerable.Repeat(texts[0], 8), store.Rows("SELECT v FROM kept"));
    }

    [Theory]
    [MemberData(nameof(Engines))]
    public async Task A_decimal_selects_what_its_double_does(Engine engine)
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        var store = await database.StoreAsync();
        await store.LoadXmlAsync(
            "<r><k xml:id='o19.5'>19.5</k><k>0.3333333333333333</k><k>9007199254740992</k><k>9007199254740993</k></r>",
            "d"
        );
        var variables = new
        {
            v = 19.50m,
            third = 1m / 3m,
            big = 9007199254740993L,
        };
        (string XPath, string Found)[] cases =
        [
            ("//k[contains(., $v)]", "19.5"),
            ("//k[. = concat($v, '')]", "19.5"),
            ("(//k)[string-length($v) = string-length()]", "19.5"),
            ("id(concat('o', $v))", "19.5"),
            ("//k[. = $third]", "0.3333333333333333"),
            ("//k[. = $big]", "9007199254740993"),
        ];

        foreach (var (xpath, found) in cases)
        {
            Assert.Equal([found], await store.ValuesAsync(xpath, variables));
            var change = XmlChange.Set(
                "concat(., ' ', $v, ' ', count(//k[contains(., $v)]), if (. = string($v)) then '!' else '')"
            );
            Assert.Equal(
                $"{found} 19.50 1{(found == "19.5" ? "!" : "")}",
                Assert.Single(store.PreviewUpdate(xpath, change, variables)).Value
            );
        }
    }

    [Fact]
    public void A_list_that_cannot_be_used_is_refused_with_the_reason()
    {
        static void Translate(string xpath, object v) => XmlStore.TranslateFor(SqlDialect.Sqlite, xpath, new { v });

        Assert.Contains(
            "can only be compared",
            Assert.Throws<ExpressionException>(() => Translate("count($v)", new[] { 1 })).Message
        );
        Assert.Contains("1024", Assert.Throws<ArgumentException>(() => Translate("/r = $v", Enumerable.Range(0, 1025))).Message);
        Assert.Contains("not null", Assert.Throws<ArgumentException>(() => Translate("/r = $v", new string?[] { null })).Message);
    }
}
