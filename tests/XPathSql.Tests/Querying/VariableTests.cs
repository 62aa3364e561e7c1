using Dapper;
using XPathSql.Tests.Storage;
using XPathSql.Tests.Support;

namespace XPathSql.Tests.Querying;

/// <summary>Variables that are dates or lists.</summary>
public class VariableTests
{
    private const string Times = """
        <r><t n="1">2026-03-01</t><t n="2"> 2026-03-01T23:30:00-02:00 </t><t n="3">2026-03-02T01:30:00.000001Z</t>
        <t n="4">2026-02-30</t><t n="5">soon</t><t n="6">1969-12-31T23:59:59.5</t></r>
        """;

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
