using Dapper;
using XPathSql.Tests.Storage;
using XPathSql.Tests.Support;

namespace XPathSql.Tests.Querying;

public class DocumentSetTests
{
    public static TheoryData<Engine> Engines => StoreTesting.Engines;

    [Theory]
    [MemberData(nameof(Engines))]
    public async Task Only_the_sets_documents_are_asked_in_load_order(Engine engine)
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        await AssertSetsAsync(database, await database.StoreAsync());
    }

    [Fact]
    public async Task The_same_holds_on_Citus()
    {
        await using var database = await TestDatabase.CreateCitusAsync();
        await AssertSetsAsync(database, await XmlStore.OpenOrCreateAsync(database.Connection, new() { Distributed = true }));
    }

    [Theory]
    [MemberData(nameof(Engines))]
    public async Task No_table_of_the_store_is_read_whole(Engine engine)
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        var store = await database.StoreAsync();
        await store.LoadDocumentsAsync(
            Enumerable
                .Range(0, 2000)
                .Select(number => new NamedXml($"{number}", $"<r><t>{number % 9}</t></r>"))
                .ToAsyncEnumerable()
        );

        foreach (var xpath in new[] { "//t", "/r[t = 3]", "count(//t)" })
        {
            var sql = await store.TranslateAsync(
                xpath,
                options: new() { Documents = DocumentSet.Named("3", "4") },
                translation: new() { Specialized = true, Explain = true }
            );
            var plan = string.Join('\n', sql.DatabasePlan);

            Assert.Contains("xml_document_name", plan);
            Assert.DoesNotMatch(@"Seq Scan on xml_(document|node)|SCAN (doc|named|t|r)_\d+\b", plan);
            Assert.Matches(@"rowid=\?|Index Cond: \(id = ANY", plan);
            Assert.DoesNotContain(sql.Rewrites, rule => rule is "span-documents" or "choose-documents");
        }
    }

    private static async Task AssertSetsAsync(TestDatabase database, XmlStore store)
    {
        foreach (var name in new[] { "1", "it's \"é\" 😀", "3", "4" })
            await store.LoadXmlAsync($"<r xmlns='urn:{(name == "4" ? "b" : "a")}'>{name[0]}</r>", name);
        await database.Connection.ExecuteAsync(
            "CREATE TABLE own (id integer, owner integer); "
                + "INSERT INTO own VALUES (3, 1), (1, 1), (1, 1), (4, 2), (NULL, 2), (9, 3)"
        );
        (DocumentSet Set, string Expected)[] cases =
        [
            (DocumentSet.Named("3", "it's \"é\" 😀", "3", "absent", "\0"), "i3"),
            (DocumentSet.Named("4"), "4"),
            (DocumentSet.Named("1"), "1"),
            (DocumentSet.Named(), ""),
            (DocumentSet.FromSql($"SELECT id FROM own WHERE owner = {1} -- mine"), "13"),
            (DocumentSet.FromSql($"SELECT id FROM own WHERE owner = {2} -- mine"), "4"),
            (DocumentSet.FromSqlRaw("SELECT id FROM own WHERE owner = {0} AND {1} <> '{{' OR id = {2};", 3L, "x", null), ""),
        ];

        foreach (var (set, expected) in cases)
        {
            QueryOptions options = new() { Documents = set };
            Assert.Equal(expected, string.Concat(store.Query("/_:r", options: options).Select(node => node.Value)));
            Assert.Equal(expected.Length, await store.CountAsync("//*", options: options));
            var sql = await store.TranslateAsync("string(/*)", options: options);
            Assert.Equal(expected.Length, database.Connection.Query(sql.Text, sql.Parameters).Count());
        }

        await store.CreateViewAsync("owned", "/*", [new("r", ".")], options: new() { Documents = cases[4].Set });
        Assert.Equal(["1", "3"], store.Rows("SELECT r FROM owned ORDER BY r"));
        await Assert.ThrowsAsync<ArgumentException>(() =>
            store.FlattenAsync("flat", "/*", options: new() { Documents = cases[4].Set })
        );
    }
}
