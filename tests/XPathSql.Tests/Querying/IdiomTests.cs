using XPathSql.Tests.Oracle;
using XPathSql.Tests.Storage;
using XPathSql.Tests.Support;

namespace XPathSql.Tests.Querying;

/// <summary>The rewrites that fire only on crowds of nodes, which generated documents are too small to have.</summary>
public class IdiomTests
{
    private static readonly (string Test, string Rewrite)[] Idioms =
    [
        ("v > sum(../a/v) div count(../a)", "look-up-by-ancestor"),
        ("not(v < ../a/v)", "look-up-by-ancestor"),
        ("../a[@k = 6][v > 8]", "look-up-by-ancestor"),
        ("contains(parent::g, '77') = (@k > 2)", "look-up-by-ancestor"),
        ("count(parent::none/a) = @k", "look-up-by-ancestor"),
        ("string-length(../..) mod 7 = @k", "look-up-by-ancestor"),
        ("@k = ../a/v", "look-up-among-relatives"),
        ("count(preceding-sibling::a) = v", "look-up-rank"),
        ("count(following-sibling::*) mod 3 = 1", "look-up-rank"),
        ("count(preceding::a) mod 5 = @k", "look-up-rank"),
        ("count(following::node()) mod 5 = @k", "look-up-rank"),
        ("not(@k = preceding::a/@k)", "look-up-nearest"),
        ("not(. = following::a)", "look-up-nearest"),
        ("v = preceding-sibling::a[@k > 2]//v", "look-up-nearest"),
        ("following-sibling::*/v = concat(@k, '')", "look-up-nearest"),
        ("following-sibling::a[@k = 3]/v", "look-up-nearest"),
    ];

    public static MatrixTheoryData<Engine, string> Matrix => new([Engine.Sqlite, Engine.Postgres], ["summary", "ri-tree"]);

    [FullTheory]
    [MemberData(nameof(Matrix))]
    public async Task An_idiom_that_looks_at_all_siblings_is_answered_from_a_table(Engine engine, string schema)
    {
        var random = new Random(3);
        string Item(int depth) =>
            $"<a k='{random.Next(7)}'>"
            + string.Concat(Enumerable.Range(0, random.Next(3)).Select(_ => $"<v>{random.Next(10)}</v>"))
            + (depth < 2 && random.Next(9) == 0 ? Item(depth + 1) : "")
            + (random.Next(5) == 0 ? "</a><h/>text" : "</a>");
        string Group() => $"<g>{string.Concat(Enumerable.Range(0, 30).Select(_ => Item(0)))}</g>";
        string[] documents = [$"<r>{Group()}{Group()}</r>", $"<r>{Group()}<a k='0'/></r>"];
        await using var database = await TestDatabase.CreateAsync(engine);
        var store = await database.StoreAsync(schema);
        foreach (var (index, xml) in documents.Index())
            await store.LoadTextAsync($"{index}", xml);

        foreach (var (test, rewrite) in Idioms)
        {
            var xpath = $"//a[{test}]";
            var expected = documents.SelectMany(
                (xml, index) => OracleValue.Describe(OracleDocument.Parse(xml).Evaluate(xpath)).Select(path => $"{index}: {path}")
            );
            Assert.Contains(rewrite, (await store.TranslateAsync(xpath)).Rewrites);
            foreach (var style in new[] { PlanStyle.Tuned, PlanStyle.Portable })
                Assert.Equal(
                    (xpath, string.Join(' ', expected)),
                    (xpath, string.Join(' ', await store.LocationsAsync(xpath, options: new() { Style = style })))
                );
        }
    }

    [Fact]
    public async Task SQLite_indexes_such_a_table()
    {
        await using var database = await TestDatabase.CreateAsync(Engine.Sqlite);
        var store = await database.StoreAsync();
        var sql = await store.TranslateTableAsync(
            "//a[@b]",
            [new("n", "count(preceding-sibling::a) + 1")],
            translation: new() { Explain = true }
        );
        Assert.Contains(
            sql.DatabasePlan,
            line =>
                line.Contains("SEARCH lookup", StringComparison.Ordinal) && line.Contains("AUTOMATIC", StringComparison.Ordinal)
        );
    }
}
