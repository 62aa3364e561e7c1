using XPathSql.Querying;
using XPathSql.Tests.Storage;
using XPathSql.Tests.Support;
using XPathSql.Translator.Statements;

namespace XPathSql.Tests.Querying;

/// <summary>Runs where XPATHSQL_TEST_CITUS names a cluster.</summary>
public class CitusQueryTests
{
    [Fact]
    public async Task A_query_with_a_parameter_is_one_statement_for_all_the_shards()
    {
        await using var database = await TestDatabase.CreateCitusAsync();
        var store = await XmlStore.OpenOrCreateAsync(database.Connection, new() { Distributed = true });
        await store.LoadXmlAsync("<r k='a'/>", "a");
        await store.LoadXmlAsync("<r k='b'/>", "b");

        await using var query = await store.Session.Queries.StartAsync(
            QueryRequest.Create(StatementKind.Content, "/r[@k = $k]", new { k = "b" }, null, null),
            default
        );

        Assert.True(query.HasRows);
        Assert.DoesNotMatch(@"doc_\d+\.id = \d", query.Prepared.Statement.Text);
    }

    [Fact]
    public async Task A_distributed_store_answers_the_additions_and_refuses_a_text_index()
    {
        await using var database = await TestDatabase.CreateCitusAsync();
        Task<XmlStore> OpenAsync() => XmlStore.OpenOrCreateAsync(database.Connection, new() { Distributed = true });

        await PropertyTests.AssertAgreesAsync(
            OpenAsync,
            AdditionPropertyTests.Samples(150, "citus"),
            PlanStyle.Tuned,
            forces: false,
            strict: false
        );
        var refusal = await Assert.ThrowsAsync<StoreException>(async () =>
            await (await OpenAsync()).AddIndexAsync(StoreIndex.Text)
        );

        Assert.Contains("it is distributed", refusal.Message, StringComparison.Ordinal);
        refusal = await Assert.ThrowsAsync<StoreException>(async () =>
            await (await OpenAsync()).AddIndexAsync(StoreIndex.Sequences)
        );
        Assert.Contains("a sequence index: it is distributed", refusal.Message, StringComparison.Ordinal);
    }

    public static TheoryData<string> Schemas => [.. XmlStore.SchemaNames];

    [Theory]
    [MemberData(nameof(Schemas))]
    public async Task A_distributed_store_passes_the_public_suites(string schema)
    {
        await using var database = await TestDatabase.CreateCitusAsync();
        var cases = SharedFiles
            .ConformanceCases()
            .Where((_, index) => schema == "summary" || Answers.WholeMatrix || index % 7 == 0);
        await ConformanceTests.AssertPassAsync(await CreateAsync(database, schema), [.. cases]);
    }

    [Theory]
    [MemberData(nameof(Schemas))]
    public async Task A_distributed_store_agrees_with_the_oracle(string schema)
    {
        await using var database = await TestDatabase.CreateCitusAsync();
        var isDefault = schema == "summary";
        var samples = PropertyTests
            .Samples(isDefault ? 300 : 100, $"citus {schema}")
            .Concat(isDefault ? PropertyTests.Twigs(300, "citus") : []);
        await PropertyTests.AssertAgreesAsync(() => CreateAsync(database, schema), samples, PlanStyle.Tuned, forces: isDefault);
    }

    [Fact]
    public async Task A_distributed_store_answers_the_workload_on_its_workers()
    {
        await using var database = await TestDatabase.CreateCitusAsync();
        var store = await CreateAsync(database, "summary");
        await WorkloadTests.AssertAnswersAsync(store);
        List<string> elsewhere = [];
        var portable = new[] { "/site/people/person[@id = 'person0']/name", "//item[.//keyword][2]/*" };
        foreach (
            var (xpath, specialized) in SharedFiles
                .Workload()
                .Select(query => (query.Xpath, true))
                .Concat(portable.Select(each => (each, false)))
        )
        {
            var plan = string.Join(
                '\n',
                (await store.TranslateAsync(xpath, translation: new() { Specialized = specialized, Explain = true })).DatabasePlan
            );

            // One distributed scan and no subplan: all but the final sort runs where the documents are.
            if (
                !plan.Contains("Custom Scan (Citus Adaptive)", StringComparison.Ordinal)
                || plan.Contains("Distributed Subplan", StringComparison.Ordinal)
            )
                elsewhere.Add($"{xpath}: {plan[..Math.Min(plan.Length, 150)]}");
        }

        Assert.True(elsewhere.Count == 0, string.Join('\n', elsewhere));
    }

    [Fact]
    public async Task A_query_on_one_document_goes_to_one_shard()
    {
        await using var database = await TestDatabase.CreateCitusAsync();
        var store = await CreateAsync(database, "summary");
        for (var i = 0; i < 12; i++)
            await store.LoadTextAsync($"{i}", $"<r><a k='{i}'>{i}</a><a/></r>");
        async Task<string> TasksAsync(string? document) =>
            (
                await store.TranslateAsync(
                    "//a[@k][1]",
                    document: document,
                    translation: new() { Specialized = true, Explain = true }
                )
            )
                .DatabasePlan.Single(line => line.Contains("Task Count", StringComparison.Ordinal))
                .Trim();
        Assert.Equal("Task Count: 1", await TasksAsync("7"));
        Assert.NotEqual("Task Count: 1", await TasksAsync(null));
        Assert.Equal(["7"], await store.ValuesAsync("//a[@k = '7']"));
        Assert.Equal(Enumerable.Range(0, 12).Select(i => $"{i}"), await store.ValuesAsync("//a[@k][1]"));
    }

    private static Task<XmlStore> CreateAsync(TestDatabase database, string schema) =>
        XmlStore.OpenOrCreateAsync(database.Connection, new() { Schema = schema, Distributed = true });
}
