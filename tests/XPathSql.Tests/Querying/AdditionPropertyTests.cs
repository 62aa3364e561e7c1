using System.Text.Json;
using XPathSql.Tests.Generators;
using XPathSql.Tests.Oracle;
using XPathSql.Tests.Storage;
using XPathSql.Tests.Support;

namespace XPathSql.Tests.Querying;

/// <summary>What goes beyond XPath 1.0, against the oracle, as in <see cref="PropertyTests"/>.</summary>
public class AdditionPropertyTests
{
    public static TheoryData<Engine, string> Published => StoreTesting.EnginesAndSchemas(withDefault: false);

    [Theory]
    [InlineData(Engine.Sqlite, "Tuned")]
    [InlineData(Engine.Sqlite, "NoRewrites, Portable")]
    [InlineData(Engine.Sqlite, "Portable, Standalone")]
    [InlineData(Engine.Postgres, "Tuned")]
    [InlineData(Engine.Postgres, "NoRewrites, Portable")]
    public async Task The_default_schema_agrees_with_the_oracle(Engine engine, string plan)
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        var samples = Samples(plan == "Tuned" ? 400 : 150, $"{engine} {plan}");
        await PropertyTests.AssertAgreesAsync(
            () => database.StoreAsync(),
            samples,
            Enum.Parse<PlanStyle>(plan),
            forces: plan == "Tuned",
            strict: false
        );
    }

    [Theory]
    [InlineData(Engine.Sqlite)]
    [InlineData(Engine.Postgres)]
    public async Task The_text_index_changes_no_answer(Engine engine)
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        async Task<XmlStore> OpenAsync()
        {
            var store = await database.StoreAsync();
            await store.AddIndexAsync(StoreIndex.Text);
            return store;
        }

        var fired = await PropertyTests.AssertAgreesAsync(
            OpenAsync,
            Samples(400, $"text {engine}"),
            PlanStyle.Tuned,
            forces: true,
            strict: false
        );

        Assert.Contains("start-from-text", fired);
    }

    [Theory]
    [MemberData(nameof(Published))]
    public async Task A_published_schema_agrees_with_the_oracle(Engine engine, string schema)
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        await PropertyTests.AssertAgreesAsync(
            () => database.StoreAsync(schema),
            Samples(50, $"{engine} {schema}"),
            PlanStyle.Tuned,
            forces: false,
            strict: false
        );
    }

    [Theory]
    [InlineData(Engine.Sqlite)]
    [InlineData(Engine.Postgres)]
    public async Task A_list_column_has_every_item(Engine engine)
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        var generator = new AdditionGenerator(PropertyTests.Seed($"columns {engine}"));
        for (var stores = PropertyTests.Pairs(150) / 25; stores > 0; stores--)
        {
            var sample = generator.Store(expressions: 0);
            var store = await PropertyTests.FreshAsync(() => database.StoreAsync(), sample);
            foreach (var column in Enumerable.Range(0, 25).Select(_ => generator.Column()))
            {
                var expected = sample.Expected($"//*/string-join({column}, '|')").SelectMany(OracleAdditions.Items);
                List<object> actual = [];
                await using (
                    var rows = await store.ReadTableAsync("//*", [new("items", column, XPathColumnType.List)], sample.Variables)
                )
                {
                    while (await rows.ReadAsync())
                        actual.Add(string.Join('|', JsonSerializer.Deserialize<string[]>(rows.GetString(0))!));
                }

                Assert.True(expected.SequenceEqual(actual), $"{sample}\n{column}");
            }
        }
    }

    internal static IEnumerable<GeneratedStore> Samples(int pairs, string label)
    {
        var generator = new AdditionGenerator(PropertyTests.Seed(label));
        return Enumerable.Range(0, PropertyTests.Pairs(pairs) / 25).Select(_ => generator.Store(25));
    }
}
