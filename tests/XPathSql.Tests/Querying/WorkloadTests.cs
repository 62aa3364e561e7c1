using XPathSql.Tests.Storage;
using XPathSql.Tests.Support;

namespace XPathSql.Tests.Querying;

public class WorkloadTests
{
    public static TheoryData<Engine, string> Matrix => StoreTesting.EnginesAndSchemas();

    [FullTheory]
    [MemberData(nameof(Matrix))]
    public async Task The_XMark_workload_gives_its_expected_answers(Engine engine, string schema)
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        await AssertAnswersAsync(await database.StoreAsync(schema));
    }

    internal static async Task AssertAnswersAsync(XmlStore store)
    {
        const string Factor = "0.01";
        await store.LoadAsync(await SharedFiles.XMarkAsync(Factor));
        foreach (var query in SharedFiles.Workload())
        {
            Assert.Equal((query.Id, query.Expect[Factor]), (query.Id, await store.EvaluateAsync<double>(query.Measure)));
            if (store.Session.Schema.Name == "summary")
                Assert.Equal(
                    (query.Id, query.Expect[Factor]),
                    (query.Id, await store.EvaluateAsync<double>(query.Measure, options: new() { Style = PlanStyle.Portable }))
                );
        }
    }
}
