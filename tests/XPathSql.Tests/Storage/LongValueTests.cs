using XPathSql.Tests.Querying;
using XPathSql.Tests.Support;
using XPathSql.Translator;

namespace XPathSql.Tests.Storage;

/// <summary>The index of long values, and the loads that build the indexes afresh.</summary>
public class LongValueTests
{
    /// <summary>The hash is stored, so it must never change. This is CRC-32C's published check value.</summary>
    [Fact]
    public void The_hash_is_CRC_32C() => Assert.Equal(unchecked((int)0xE3069283), ValueHash.Of("123456789"));

    [Theory]
    [MemberData(nameof(StoreTesting.Engines), MemberType = typeof(StoreTesting))]
    public async Task A_value_of_any_length_is_found_from_an_index(Engine engine)
    {
        var random = new Random(5);
        string[] values =
        [
            .. new[] { 39, 40, 41, 3000, 100_000 }.SelectMany(length =>
                new[]
                {
                    string.Concat(Enumerable.Range(0, length).Select(_ => (char)random.Next('a', 'z'))),
                    string.Concat(Enumerable.Repeat("😀", length)),
                }
            ),
        ];
        var all = values.Concat(Enumerable.Range(0, 500).Select(each => $"v{each}"));
        await using var database = await TestDatabase.CreateAsync(engine);
        var store = await database.StoreAsync();
        await store.LoadTextAsync("a", $"<r>{string.Concat(all.Select((value, index) => $"<v n='{index}'>{value}</v>"))}</r>");

        foreach (var (index, value) in values.Index())
        {
            var sql = await store.TranslateAsync(
                "//v[. = $value]/@n",
                new { value },
                translation: new() { Specialized = true, Explain = true }
            );
            Assert.Contains(
                sql.DatabasePlan,
                line => line.Contains(index < 4 ? "node_value" : "node_long", StringComparison.Ordinal)
            );
            Assert.Equal([$"{index}"], await store.ValuesAsync("//v[. = $value]/@n", new { value }));
            Assert.Equal([$"{index}"], await store.ValuesAsync($"//v[. = '{value}']/@n"));
        }

        Assert.Empty(await store.CheckAsync());
    }

    [Theory]
    [MemberData(nameof(StoreTesting.Engines), MemberType = typeof(StoreTesting))]
    public async Task Text_comes_whole_until_a_path_has_had_a_very_long_value_and_then_in_pieces(Engine engine)
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        var store = await database.StoreAsync();
        async Task<(string Text, int Writes)> ReadAsync(string document)
        {
            await using var results = await store.ReadAsync("/r/p", XPathContent.Text, document: document);
            Assert.True(await results.ReadAsync());
            using CountingWriter value = new();
            results.WriteTo(null, value);
            Assert.Equal((document, "p", XPathResultKind.Element), (results.Document, results.Name, results.Kind));
            return (value.ToString(), value.Writes);
        }

        await store.LoadTextAsync("short", "<r>x<p k='v'>a<!--no-->b<i>c</i><?no no?>d</p></r>");
        Assert.Equal(("abcd", 1), await ReadAsync("short"));

        var half = new string('é', 600_000);
        await store.LoadTextAsync("long", $"<r><p><i>{half}</i><i>{half}</i></p></r>");
        Assert.Equal((half + half, 2), await ReadAsync("long"));
        Assert.Equal("abcd", (await ReadAsync("short")).Text);
        Assert.Empty(await store.CheckAsync());
    }

    [FullFact]
    public async Task SQLite_builds_its_indexes_afresh_for_a_load_that_is_large_for_the_store()
    {
        using var folder = new TempFolder();
        var path = folder.Write("big.xml", StoreTesting.Large(30_000));
        await using var database = await TestDatabase.CreateAsync(Engine.Sqlite);
        var store = await database.StoreAsync();
        await store.LoadTextAsync("small", "<big><item><b>7</b></item></big>");
        async Task<bool> RebuildsAsync(Func<Task> load)
        {
            var before = store.Number("PRAGMA schema_version");
            await load();
            Assert.Empty(await store.CheckAsync());
            return store.Number("PRAGMA schema_version") != before;
        }

        Assert.True(await RebuildsAsync(() => store.LoadAllAsync([path])));
        Assert.True(await RebuildsAsync(() => store.LoadAllAsync([path], new() { IfExists = ExistingDocument.Replace })));
        Assert.False(await RebuildsAsync(() => store.LoadTextAsync("other", "<big/>")));
        Assert.Equal(2, await store.CountAsync("//item[b = 7]"));
    }

    private sealed class CountingWriter : StringWriter
    {
        public int Writes { get; private set; }

        public override void Write(string? value) => Write((value ?? "").ToCharArray(), 0, value?.Length ?? 0);

        public override void Write(char[] buffer, int index, int count)
        {
            Writes += count > 0 ? 1 : 0;
            base.Write(buffer, index, count);
        }
    }
}
