using XPathSql.Querying;
using XPathSql.Tests.Oracle;
using XPathSql.Tests.Querying;
using XPathSql.Tests.Storage;
using XPathSql.Tests.Support;
using XPathSql.Translator.Statements;

namespace XPathSql.Tests.Planning;

public class PlanSharingTests
{
    private static readonly string Orders =
        $"<r>{string.Concat(Enumerable.Range(0, 30).Select(each => $"<o xml:id='k{each}' n='{each}'>{each}</o>"))}</r>";

    public static TheoryData<Engine> Engines => StoreTesting.Engines;

    [Theory]
    [MemberData(nameof(Engines))]
    public async Task An_expression_is_not_bound_again_when_a_load_outdates_its_plan(Engine engine)
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        var store = await database.StoreAsync();
        await store.LoadTextAsync("a", "<p:r xmlns:p='urn:p'><p:o n='1'/></p:r>");
        var before = await PlanAsync(store, "//p:o[@n = $v]", 1);
        await store.LoadTextAsync("b", "<p:r xmlns:p='urn:p'><new><p:o n='1'/></new></p:r>");
        var after = await PlanAsync(store, "//p:o[@n = $v]", 1);

        Assert.NotSame(before, after);
        Assert.Same(before.Bound.Main.Names, after.Bound.Main.Names);
        Assert.Equal(2, await store.CountAsync("//p:o[@n = $v]", new { v = 1 }));
    }

    [Theory]
    [MemberData(nameof(Engines))]
    public async Task One_plan_serves_every_value_of_a_class_and_every_document_on_every_connection(Engine engine)
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        var store = await database.StoreAsync();
        await store.LoadTextAsync("a", Orders);
        await store.LoadTextAsync("b", Orders);
        (string XPath, object First, object Second)[] cases =
        [
            ("//o[@xml:id = $v]", "k3", "k21"),
            ("//o[$v = @n]", "3", "21"),
            ("//o[@xml:id = concat('k', $v)]", 3, 21),
            ("//o[. > $v - 1][. < $v + 1]", 3, 21),
            ("id($v)", "k3", "k21"),
        ];
        foreach (var (xpath, first, second) in cases)
        {
            var other = await XmlStore.OpenAsync(await database.OpenConnectionAsync());

            Assert.Same(await PlanAsync(store, xpath, first, "a"), await PlanAsync(other, xpath, second, "b"));
            Assert.Equal(
                ["a 3", "b 21"],
                store
                    .Query(xpath, new { v = first }, "a")
                    .Concat(other.Query(xpath, new { v = second }, "b"))
                    .Select(node => $"{node.Document} {node.Value}")
            );
        }

        Assert.Contains(
            engine == Engine.Sqlite ? "node_value" : "length(",
            (await PlanAsync(store, cases[0].XPath, "k1")).With(["k1"]).Text
        );
        Assert.NotSame(await PlanAsync(store, "//o[@n = $v]", "3"), await PlanAsync(store, "//o[@n = $v]", "k3"));
        Assert.Throws<ExpressionException>(() => store.Count(cases[0].XPath, new { v = "k\u00011" }, "a"));
    }

    /// <summary>There are enough nodes for the value indexes, each of which holds only some kinds of value.</summary>
    [Theory]
    [MemberData(nameof(Engines))]
    public async Task A_value_never_gets_the_plan_of_another_class(Engine engine)
    {
        string[] values = ["1x", "12", " 12", "x", "", "x y", "-0", new('x', 40), new('x', 41), new('7', 41), "12", "x"];
        var xml =
            $"<r>{string.Concat(values.Concat(values).Select(value => $"<o a='{value}'>{value}</o>"))}"
            + $"<m>{string.Concat(Enumerable.Repeat("<i>x</i>", 41))}</m><x xml:id='x'/><y xml:id='y'/></r>";
        string[] expressions =
        [
            "//o[@a = $v]",
            "//*[. = $v]",
            "//m[starts-with(., $v)]",
            "//o[. >= $v]",
            "id($v)",
            "//*[name() = $v]",
            "//o[number($v)]",
        ];
        var oracle = OracleDocument.Parse(xml);
        await using var database = await TestDatabase.CreateAsync(engine);
        var store = await database.StoreAsync();
        await store.LoadTextAsync("a", xml);

        foreach (var (xpath, value) in expressions.SelectMany(xpath => values.Select(value => (xpath, value))))
        {
            Dictionary<string, object> variables = new() { ["v"] = value };
            Assert.Equal(
                (xpath, value, ((List<OracleNode>)oracle.Evaluate(xpath, null, variables)).Count),
                (xpath, value, store.Count(xpath, variables))
            );
        }
    }

    [Theory]
    [MemberData(nameof(Engines))]
    public async Task A_plan_that_uses_the_documents_prefixes_lasts_while_they_do(Engine engine)
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        var store = await database.StoreAsync();
        await store.LoadTextAsync("a", "<r xmlns='urn:a'>1</r>");
        await store.LoadTextAsync("b", "<r xmlns='urn:b'>2</r>");

        Assert.Same(await PlanAsync(store, "/_:r[. > $v]", 0, "a"), await PlanAsync(store, "/_:r[. > $v]", 5, "a"));

        Assert.Equal((1, 2), (store.Evaluate<int>("/_:r", document: "a"), store.Evaluate<int>("/_:r", document: "b")));
    }

    [Fact]
    public async Task A_full_cache_drops_only_the_plan_that_has_been_unused_for_longest()
    {
        await using var database = await TestDatabase.CreateAsync(Engine.Sqlite);
        var store = await database.StoreAsync();
        var (used, unused) = (await PlanAsync(store, "//used", 0), await PlanAsync(store, "//unused", 0));

        for (var index = 0; index < PlanCache.MostPlans; index++)
        {
            await PlanAsync(store, $"//other{index}", 0);
            Assert.Same(used, await PlanAsync(store, "//used", 0));
        }

        Assert.NotSame(unused, await PlanAsync(store, "//unused", 0));
    }

    [Fact]
    public async Task Databases_behind_one_connection_string_are_not_confused()
    {
        for (var round = 0; round < 3; round++)
        {
            await using var connection = new Microsoft.Data.Sqlite.SqliteConnection("Data Source=:memory:");
            connection.Open();
            var store = await XmlStore.OpenOrCreateAsync(connection);
            await store.LoadTextAsync("a", $"<r><n{round}/><t>{round}</t><t/></r>");
            Assert.Equal([$"n{round}", "t", "t"], XmlStore.Open(connection).Query("/r/*").Select(node => node.Name));
        }
    }

    [Theory]
    [MemberData(nameof(Engines))]
    public async Task Threads_share_plans_while_the_store_changes(Engine engine)
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        var writer = await database.StoreAsync();
        await writer.LoadTextAsync("a", Orders);
        var connections = await Task.WhenAll(Enumerable.Range(0, 4).Select(_ => database.OpenConnectionAsync()));

        var asking = Task.WhenAll(
            connections.Select(
                (connection, thread) =>
                    Task.Run(async () =>
                    {
                        for (var request = 0; request < 100; request++)
                        {
                            var (store, n) = (await XmlStore.OpenAsync(connection), (request + (7 * thread)) % 30);
                            Assert.Equal([$"{n}"], await store.ValuesAsync("//o[@xml:id = $id]", new { id = $"k{n}" }));
                        }
                    })
            )
        );
        for (var index = 0; index < 20; index++)
            await writer.LoadTextAsync($"{index}", $"<r><n{index}><o/></n{index}></r>");

        await asking;
    }

    private static async Task<CompiledPlan> PlanAsync(XmlStore store, string xpath, object v, string? document = null)
    {
        await using var query = await store.Session.Queries.StartAsync(
            QueryRequest.Create(StatementKind.Content, xpath, new { v }, document, null),
            default
        );
        return query.Prepared.Plan;
    }
}
