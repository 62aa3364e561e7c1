using XPathSql.Tests.Cli;
using XPathSql.Tests.Oracle;
using XPathSql.Tests.Storage;
using XPathSql.Tests.Support;

namespace XPathSql.Tests.Querying;

public class DependencyTests
{
    public static TheoryData<Engine, string> Schemas => StoreTesting.EnginesAndSchemas();

    /// <summary>The example of Vincent and Liu, with each publication in a document of its own.</summary>
    [Theory]
    [InlineData(Engine.Sqlite)]
    [InlineData(Engine.Postgres)]
    public async Task The_records_that_were_checked_and_skipped_are_counted(Engine engine)
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        var store = await database.StoreAsync();
        await store.LoadXmlAsync("<r><b k='1'><t>a</t><t>b</t></b><b k=''><t/></b><b k='2'/></r>", "a");
        await store.LoadXmlAsync(
            "<r xmlns:i='http://www.w3.org/2001/XMLSchema-instance'><b><t>c</t></b><b k='3'><t i:nil='true'/></b></r>",
            "b"
        );
        (int, long, long) Check(string records, string key) =>
            store.CheckDependency(records, [key], "t", options: new() { Limit = 1 }) is var report
                ? (report.Violations.Count, report.Checked, report.Skipped)
                : default;
        List<string> hints = [];

        Assert.Equal((1, 2, 3), Check("//b", "@k"));
        Assert.Equal((0, 0, 5), Check("//b", "isbn"));
        Assert.Equal((0, 0, 0), Check("//c", "@k"));
        Assert.Empty(store.FindViolations("//b", ["isbn"], "t", options: new() { OnHint = hints.Add }));
        Assert.Contains("no record was checked", Assert.Single(hints));
    }

    [Theory]
    [MemberData(nameof(Schemas))]
    public async Task A_title_determines_its_publisher_and_not_the_reverse(Engine engine, string schema)
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        await AssertPapersExampleAsync(await database.StoreAsync(schema));
    }

    [Fact]
    public async Task A_violation_may_span_shards()
    {
        await using var database = await TestDatabase.CreateCitusAsync();
        await AssertPapersExampleAsync(await XmlStore.OpenOrCreateAsync(database.Connection, new() { Distributed = true }));
    }

    [Theory]
    [InlineData(Engine.Sqlite)]
    [InlineData(Engine.Postgres)]
    public async Task Keys_that_repeat_or_are_missing_give_the_tuples_of_the_definition(Engine engine)
    {
        (string Records, string[] Keys, string Value)[] dependencies =
        [
            ("//*", ["@k"], "@m"),
            ("//a", ["v", "@*"], "*/@k"),
            ("//v/text() | //@m", ["name(..)"], "."),
            ("//b/namespace::*", ["."], "name(../..)"),
        ];
        await using var database = await TestDatabase.CreateAsync(engine);
        var found = 0;
        foreach (var sample in PropertyTests.Twigs(200, "dependencies"))
        {
            var store = await PropertyTests.FreshAsync(() => database.StoreAsync(), sample);
            foreach (var (records, keys, value) in dependencies)
            {
                var tuples =
                    from each in sample.Documents.Select(OracleDocument.Parse).Index()
                    from node in OracleValue.ToNodes(each.Item.Evaluate(records))
                    let items = (Func<string, List<object>>)(xpath => OracleAdditions.Items(each.Item.Evaluate(xpath, row: node)))
                    from key in keys.Aggregate(
                        (IEnumerable<string>)[""],
                        (starts, part) => starts.SelectMany(_ => items(part), (start, item) => $"{start}[{item}]")
                    )
                    from item in items(value)
                    select (Key: key, Value: item, Place: $"{each.Index} {node.Path}");
                var expected = tuples
                    .Distinct()
                    .GroupBy(tuple => tuple.Key)
                    .Where(group => group.DistinctBy(tuple => tuple.Value).Count() > 1);

                var actual = await store.FindViolationsAsync(records, keys, value, options: new() { Strict = true });

                Assert.Equal(
                    expected
                        .SelectMany(group => group)
                        .Select(tuple => $"{tuple.Key} {tuple.Value} {tuple.Place}")
                        .Order(StringComparer.Ordinal),
                    Lines(actual).Order(StringComparer.Ordinal)
                );
                found += actual.Count;
            }
        }

        Assert.True(found > FullRun.Size(quick: 3, full: 20), $"{found}");
    }

    [FullFact]
    public async Task The_command_lists_violations_and_exits_with_3()
    {
        await using var space = await Workspace.CreateAsync();
        var file = space.Folder.Write("a.xml", "<r><b k='1' t='x'/><b k='2' t='x'/><b k='1' t='y'/><b k='2' t='z'/></r>");
        await space.LinesAsync("load", file, "--name", "a");

        var broken = await space.RunAsync("depends", "//b", "--key", "@k", "--value", "@t", "--limit", "1");

        broken.Expect(3);
        Assert.Equal("key,value,document,path\r\n1,x,a,/r[1]/b[1]\r\n1,y,a,/r[1]/b[3]\r\n", broken.Output);
        (await space.RunAsync("depends", "//b", "--key", "@k", "--key", "@t", "--value", "@t")).Expect(0, "the dependency holds");
        (await space.RunAsync("depends", "//b", "--key", "isbn", "--value", "@t")).Expect(0, "warning: no record was checked");
        (await space.RunAsync("depends", "//b", "--key", "@k")).Expect(2, "--value");
    }

    private static IEnumerable<string> Lines(IEnumerable<DependencyViolation> violations) =>
        violations.SelectMany(
            violation => violation.Values,
            (violation, each) =>
                $"{string.Concat(violation.Key.Select(part => $"[{part}]"))} {each.Value} {each.Document} {each.Location}"
        );

    private static async Task AssertPapersExampleAsync(XmlStore store)
    {
        await store.LoadTextAsync("one", "<publication><title>t1</title><publisher>p1</publisher></publication>");
        await store.LoadTextAsync("two", "<publication><title>t2</title><publisher>p1</publisher></publication>");

        Assert.Empty(await store.FindViolationsAsync("/publication", ["title"], "publisher"));
        Assert.Equal(
            ["[p1] t1 one /publication[1]", "[p1] t2 two /publication[1]"],
            Lines(await store.FindViolationsAsync("/publication", ["publisher"], "title"))
        );
    }
}
