using CsCheck;
using XPathSql.Tests.Querying;
using XPathSql.Tests.Storage;
using XPathSql.Tests.Support;

namespace XPathSql.Tests.Tables;

/// <summary>A node keeps its <c>generate-id()</c> while it lasts, and no other node ever gets it.</summary>
public class KeyTests
{
    public static TheoryData<Engine, string> Matrix => StoreTesting.EnginesAndSchemas();

    /// <summary>Every element, attribute and comment has a number of its own, by which the test knows it.</summary>
    [Theory]
    [MemberData(nameof(Matrix))]
    public async Task Keys_stay_with_their_nodes_through_random_updates(Engine engine, string schema)
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        var store = await database.StoreAsync(schema);
        var (random, serial) = (new PCG(6, PropertyTests.Seed($"keys {engine} {schema}")), 0);
        string Fresh() => $"<e n='{++serial}'><!--{++serial}-->t<e n='{++serial}'/></e>";
        await store.LoadTextAsync("first", $"<r n='0'>{Fresh()}{Fresh()}</r>");
        await store.LoadTextAsync("second", $"<r n='-1'>{Fresh()}</r>");
        await store.MaterializeViewAsync("kept", "//*", [new("id", "@n"), new("key", "generate-id()")]);
        await store.CreateViewAsync(
            "nodes",
            "//* | //@n | //comment()",
            [new("node", "concat(count(self::*), ' ', @n, self::node()[not(self::*)])"), new("key", "generate-id()")]
        );
        Dictionary<string, string> keyOf = [];
        Dictionary<string, string> nodeOf = [];

        for (var step = 0; step < 25; step++)
        {
            foreach (var row in store.Rows("SELECT node, key FROM nodes").Select(row => row.Split(',')))
            {
                Assert.Equal(keyOf.GetValueOrDefault(row[0], row[1]), keyOf[row[0]] = row[1]);
                Assert.Equal(nodeOf.GetValueOrDefault(row[1], row[0]), nodeOf[row[1]] = row[0]);
            }

            var (target, change) = (
                $"(/*//*)[{1 + random.Next(4)}]",
                random.Next(8) switch
                {
                    0 or 1 => XmlChange.Delete(),
                    2 => XmlChange.Before(Fresh()),
                    3 => XmlChange.Prepend(Fresh()),
                    4 => XmlChange.ReplaceWith(Fresh()),
                    5 => XmlChange.Rename($"e{step % 3}"),
                    6 => XmlChange.AddAttributes($"a{step}='x'"),
                    _ => null,
                }
            );
            await store.UpdateAsync(
                change is null ? "/*" : target,
                change ?? XmlChange.Append(Fresh()),
                document: step % 4 == 0 ? "second" : "first"
            );
        }

        Assert.Empty(store.Check());
        await store.RemoveAllAsync(["first", "second"]);
        Assert.Equal(0, store.Number("SELECT count(*) FROM {node_key}"));
    }

    [Theory]
    [MemberData(nameof(StoreTesting.Engines), MemberType = typeof(StoreTesting))]
    public async Task SQL_for_no_store_in_particular_gives_lasting_keys_for_format_3_and_says_so_otherwise(Engine engine)
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        var store = await database.StoreAsync();
        await store.LoadTextAsync("d", "<r><o/><b/></r>");
        var (key, dialect) = (
            store.Evaluate<string>("generate-id(//b)"),
            engine == Engine.Sqlite ? SqlDialect.Sqlite : SqlDialect.Postgres
        );
        await store.UpdateAsync("//o", XmlChange.Delete());
        List<string> hints = [];
        string Sql(int format) =>
            XmlStore
                .TranslateFor(
                    dialect,
                    "generate-id(//b)",
                    options: new() { OnHint = hints.Add },
                    translation: new() { InlineValues = true, StoreFormat = format }
                )
                .Text;

        Assert.Equal([$"d,{key}"], store.Rows(Sql(3)));
        Assert.Empty(hints);
        Assert.DoesNotContain("node_key", Sql(1));
        Assert.Contains("StoreFormat = 3", Assert.Single(hints));
    }
}
