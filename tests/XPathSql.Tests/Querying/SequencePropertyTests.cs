using XPathSql.Tests.Generators;
using XPathSql.Tests.Oracle;
using XPathSql.Tests.Storage;
using XPathSql.Tests.Support;
using XPathSql.Translator.Optimizer;

namespace XPathSql.Tests.Querying;

/// <summary>The sequence index against the oracle.</summary>
public class SequencePropertyTests
{
    public static TheoryData<Engine, string> Stores => StoreTesting.EnginesAndSchemas();

    [Theory]
    [MemberData(nameof(Stores))]
    public async Task The_filter_drops_documents_and_never_a_match(Engine engine, string schema)
    {
        var usualTwigs = schema == "summary" ? (engine == Engine.Sqlite ? 150 : 50) : 15;
        await using var database = await TestDatabase.CreateAsync(engine);
        RecordGenerator generator = new(PropertyTests.Seed($"sequences {engine} {schema}"));
        var (twigs, narrowed) = (PropertyTests.Pairs(usualTwigs), 0);
        foreach (var (round, xpaths) in Enumerable.Range(0, twigs).Select(_ => generator.Twig()).Chunk(50).Index())
        {
            // The later documents bring new paths, and repeat some that the index has seen only once in a parent.
            var known = round % 2 == 0 ? 12 : 2;
            string[] records = [.. Enumerable.Range(0, 24).Select(index => generator.Record(repeats: index >= known))];
            await (await database.StoreAsync(schema)).DropAsync();
            var store = await database.StoreAsync(schema);
            await SequenceIndexTests.LoadAsync(store, records[..known]);
            await store.AddIndexAsync(StoreIndex.Sequences);
            await SequenceIndexTests.LoadAsync(store, records.Index().Skip(known));
            Assert.Empty(await store.CheckAsync());

            GeneratedStore oracle = new(records, "", 0);
            foreach (var xpath in xpaths)
            {
                Dictionary<string, object> variables = new() { ["s"] = generator.Value(), ["t"] = generator.Value() };
                var expected = oracle
                    .Expected(xpath, variables)
                    .SelectMany((value, index) => OracleValue.Describe(value).Select(line => $"{index}: {line}"))
                    .ToList();
                var actual = await store.LocationsAsync(xpath, variables, SequenceIndexTests.Forced);

                Assert.True(expected.SequenceEqual(actual), $"{xpath} with {string.Join(' ', variables)}\n{oracle}");
                var passed = await SequenceIndexTests.CandidatesAsync(store, xpath, variables);
                narrowed += expected.Count > 0 && passed?.Count < records.Length ? 1 : 0;
            }
        }

        Assert.InRange(narrowed, Math.Max(1, twigs / 5), twigs);
    }

    [Fact]
    public async Task It_changes_no_answer_to_an_expression_of_any_kind()
    {
        await using var database = await TestDatabase.CreateAsync(Engine.Sqlite);
        async Task<XmlStore> OpenAsync()
        {
            var store = await database.StoreAsync();
            await store.AddIndexAsync(StoreIndex.Sequences);
            return store;
        }

        var samples = GeneratedStore.Sample(PropertyTests.Pairs(150) / 25, 25, PropertyTests.Seed("sequences"));

        Assert.Contains(
            SequenceChoice.Name,
            await PropertyTests.AssertAgreesAsync(OpenAsync, samples, PlanStyle.Tuned, forces: true)
        );
    }
}
