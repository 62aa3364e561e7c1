using XPathSql.Tests.Storage;
using XPathSql.Tests.Support;

namespace XPathSql.Tests.Querying;

public class ConformanceTests
{
    private const int SampleStride = 9;
    private const int QuickStride = 4;

    public static TheoryData<Engine, string> Matrix => StoreTesting.EnginesAndSchemas();

    [Theory]
    [MemberData(nameof(Matrix))]
    public async Task The_cases_of_the_public_suites_pass(Engine engine, string schema)
    {
        var offset = XmlStore.SchemaNames.ToList().IndexOf(schema);
        var cases = SharedFiles
            .ConformanceCases()
            .Where((_, index) => offset == 0 || Answers.WholeMatrix || index % SampleStride == offset - 1)
            .Where((_, index) => FullRun.IsOn || index % QuickStride == (int)engine);
        await using var database = await TestDatabase.CreateAsync(engine);
        await AssertPassAsync(await database.StoreAsync(schema), [.. cases]);
    }

    internal static async Task AssertPassAsync(XmlStore store, IReadOnlyList<ConformanceCase> cases)
    {
        Assert.NotEmpty(cases);
        foreach (var first in cases.DistinctBy(each => each.Doc))
            await store.LoadAsync(first.DocumentPath, new() { Name = first.Doc });

        List<string> failures = [];
        foreach (var each in cases)
        {
            if (await AnswerAsync(store, each) is var answer && !answer.Equals(each.Expected))
                failures.Add($"{each.Id}: {each.Xpath} gave {answer}, not {each.Expect}");
        }

        Assert.True(failures.Count == 0, $"{failures.Count} failed:\n{string.Join('\n', failures.Take(20))}");
    }

    private static async Task<object> AnswerAsync(XmlStore store, ConformanceCase test)
    {
        try
        {
            await using var results = await store.ReadAsync(
                test.Xpath,
                variables: test.Vars,
                document: test.Doc,
                options: new() { Strict = true, Namespaces = test.Ns }
            );
            var count = 0;
            for (; await results.ReadAsync(); count++)
            {
                if (results.Scalar is { } scalar)
                    return scalar;
            }

            return count;
        }
        catch (ExpressionException error)
        {
            return test.Expected == ConformanceCase.Error ? ConformanceCase.Error : error.Message;
        }
        catch (StoreException error)
        {
            return error.Message;
        }
    }
}
