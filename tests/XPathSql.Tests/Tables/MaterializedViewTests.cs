using CsCheck;
using Dapper;
using XPathSql.Tests.Generators;
using XPathSql.Tests.Querying;
using XPathSql.Tests.Storage;
using XPathSql.Tests.Support;

namespace XPathSql.Tests.Tables;

public class MaterializedViewTests
{
    private static readonly LoadOptions Replacing = new() { IfExists = ExistingDocument.Replace };
    private static readonly XPathColumn[] Columns = [new("id", "@id", XPathColumnType.WholeNumber), new("name", "name")];

    public static TheoryData<Engine> Engines => StoreTesting.Engines;

    public static TheoryData<Engine, string> Matrix => StoreTesting.EnginesAndSchemas();

    [FullTheory]
    [MemberData(nameof(Matrix))]
    public async Task A_table_equals_the_plain_view_through_loads_removals_and_rollbacks(Engine engine, string schema)
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        await AssertStaysEqualAsync(() => database.StoreAsync(schema), schema == "summary" ? 200 : 25, $"{engine} {schema}");
    }

    [Fact]
    public async Task A_table_of_a_distributed_store_does_so_too()
    {
        await using var database = await TestDatabase.CreateCitusAsync();
        await AssertStaysEqualAsync(
            () => XmlStore.OpenOrCreateAsync(database.Connection, new() { Distributed = true }),
            50,
            "citus",
            "BEGIN; SET LOCAL citus.multi_shard_modify_mode = 'sequential';"
        );
    }

    [Fact]
    public async Task Tables_are_colocated_with_the_documents_whether_made_before_or_after_distribution()
    {
        await using var database = await TestDatabase.CreateCitusAsync();
        var store = await database.StoreAsync();
        await store.LoadTextAsync("a", Person(1));
        await store.FlattenAsync("early", "//p");
        await store.DistributeAsync();
        await store.MaterializeViewAsync("late", "//p", Columns, ["id"]);

        await store.LoadTextAsync("b", "<r><p id='x'><name>a</name><name>b</name></p></r>");

        Assert.Equal(
            ["4,1"],
            store.Rows(
                "SELECT count(*), count(DISTINCT colocation_id) FROM public.citus_tables WHERE table_name IN "
                    + "('early'::regclass, 'early_name'::regclass, 'late'::regclass, '{node}'::regclass)"
            )
        );
        Assert.Equal(
            ["1,n1", "x,a", "x,b"],
            store.Rows("SELECT id, n.name FROM early e JOIN early_name n ON n._parent = e._id AND n._doc = e._doc ORDER BY 1, 2")
        );
        Assert.Empty(store.Check());
        store.Drop();
    }

    [Theory]
    [MemberData(nameof(Engines))]
    public async Task A_load_touches_only_the_rows_of_its_own_documents(Engine engine)
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        var store = await database.StoreAsync();
        await store.LoadTextAsync("a", Person(1));
        await store.LoadTextAsync("b", Person(2));
        Assert.Equal(2, (await store.MaterializeViewAsync("people", "//p", Columns, ["id"])).Rows);
        store.Execute("UPDATE people SET name = 'edited' WHERE id = 1");

        await store.LoadTextAsync("b", Person(3), Replacing);
        await store.LoadTextAsync("c", "<other><deep>" + Person(4) + "</deep></other>");

        Assert.Equal(["1,edited", "3,n3", "4,n4"], store.Rows("SELECT id, name FROM people ORDER BY id"));
        Assert.Equal(
            ("a", "its rows in the table 'people' do not match it"),
            store.Check().Select(each => (each.Document, each.Description)).Single()
        );
        store.MaterializeView("people", "//p", Columns, ["id"]);
        Assert.Empty(store.Check());
    }

    [Theory]
    [InlineData(Engine.Sqlite, "DELETE FROM people", "do not match")]
    [InlineData(Engine.Postgres, "INSERT INTO people SELECT * FROM people", "do not match")]
    [InlineData(Engine.Sqlite, "INSERT INTO people VALUES (7, 'x', 99)", "rows of no stored document")]
    [InlineData(Engine.Sqlite, "DROP TABLE people", "is missing")]
    [InlineData(Engine.Postgres, "DROP TABLE people", "is missing")]
    public async Task A_check_finds_damage_and_making_the_table_again_mends_it(Engine engine, string damage, string report)
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        var store = await database.StoreAsync();
        await store.LoadTextAsync("a", Person(1));
        await store.MaterializeViewAsync("people", "//p", Columns);

        store.Execute(damage);
        await store.LoadTextAsync("b", Person(2));

        Assert.Contains(report, Assert.Single(store.Check()).Description);
        await store.MaterializeViewAsync("people", "//p", Columns);
        Assert.Equal(["1", "2"], store.Rows("SELECT id FROM people ORDER BY id"));
        Assert.Empty(store.Check());
    }

    [Theory]
    [MemberData(nameof(Engines))]
    public async Task The_users_indexes_and_grants_survive_a_new_definition(Engine engine)
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        var store = await database.StoreAsync();
        await store.CreateViewAsync("people", "//p", Columns);
        await store.MaterializeViewAsync("people", "//p", Columns, ["id"]);
        store.Execute("CREATE INDEX mine ON people (name)");
        if (engine == Engine.Postgres)
            store.Execute("GRANT SELECT ON people TO PUBLIC");

        await store.LoadTextAsync("big", StoreTesting.Large().Replace("<big>", "<big>" + Person(1), StringComparison.Ordinal));
        await store.MaterializeViewAsync("people", "//p", [new("id", "@id"), new("name", "name"), new("key", "generate-id()")]);

        Assert.Equal(["mine"], await store.Session.Database.FindObjectsAsync(["mine"], default));
        Assert.Equal(["1,n1"], store.Rows("SELECT id, name FROM people WHERE id = '1'"));
        if (engine == Engine.Postgres)
            Assert.Equal(["1"], store.Rows("SELECT has_table_privilege('public', 'people', 'SELECT')"));
        await store.DropViewAsync("people");
        Assert.Empty(await store.Session.Database.FindObjectsAsync(["people"], default));
    }

    [Theory]
    [MemberData(nameof(Engines))]
    public async Task Nothing_of_the_users_is_replaced_emptied_or_dropped(Engine engine)
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        var store = await database.StoreAsync();
        await store.LoadTextAsync("a", Person(1));
        store.Execute("CREATE TABLE mine (n integer); INSERT INTO mine VALUES (7)");
        await store.MaterializeViewAsync("reused", "//p", Columns);
        store.Execute("DROP TABLE reused; CREATE TABLE reused (id integer); INSERT INTO reused VALUES (8)");

        await Assert.ThrowsAsync<StoreException>(() => store.MaterializeViewAsync("mine", "//p", Columns));
        await Assert.ThrowsAsync<StoreException>(() => store.FlattenAsync("mine", "//p"));
        await store.LoadTextAsync("a", Person(2), Replacing);
        await store.DropAsync();

        Assert.Equal(["7,8"], store.Rows("SELECT n, id FROM mine, reused"));
    }

    [Theory]
    [MemberData(nameof(Engines))]
    public async Task A_load_that_the_users_own_constraint_refuses_stores_nothing(Engine engine)
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        var store = await database.StoreAsync();
        await store.LoadTextAsync("a", Person(1));
        await store.MaterializeViewAsync("people", "//p", Columns);
        store.Execute("CREATE UNIQUE INDEX once ON people (id)");

        await Assert.ThrowsAsync<StoreException>(() => store.LoadTextAsync("b", Person(1)));
        await store.LoadTextAsync("a", Person(1), Replacing);

        Assert.Equal(["a"], store.ListDocuments().Select(document => document.Name));
        Assert.Empty(store.Check());
    }

    [FullTheory]
    [MemberData(nameof(Engines))]
    public async Task Tables_that_are_made_while_others_load_miss_no_document(Engine engine)
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        using var folder = new TempFolder();
        for (var index = 0; index < 1100; index++)
            folder.Write($"{index}.xml", Person(index));
        var store = await database.StoreAsync();
        await store.LoadTextAsync("first", Person(-1));
        var loaders = await Task.WhenAll(
            Enumerable.Range(0, 3).Select(async _ => await XmlStore.OpenAsync(await database.OpenConnectionAsync()))
        );

        var loading = Task.WhenAll(
            loaders.Select(
                (loader, number) =>
                    Task.Run(async () =>
                    {
                        for (var round = 0; round < 20; round++)
                            await loader.LoadTextAsync(
                                $"{number} {round % 8}",
                                round == 15 ? $"<p id='x'><new{number}>1</new{number}></p>" : Person(round),
                                Replacing
                            );
                    })
            )
        );
        await store.MaterializeViewAsync("people", "//p", Columns);
        await store.FlattenAsync("flat", "//p");
        await store.LoadAllAsync([folder.Path], new() { Jobs = 3 });
        await loading;

        Assert.Equal(["1125,1125"], store.Rows("SELECT (SELECT count(*) FROM people), (SELECT count(*) FROM flat)"));
        Assert.Empty(store.Check());
    }

    [Theory]
    [MemberData(nameof(Engines))]
    public async Task A_store_of_format_1_must_be_upgraded_first(Engine engine)
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        var store = await FormatTests.RestoreFormat1Async(database.Connection, engine);

        Assert.Contains(
            "XmlStore.UpgradeAsync",
            (await Assert.ThrowsAsync<StoreException>(() => store.MaterializeViewAsync("roots", "/*", Columns))).Message
        );

        await store.UpgradeAsync();
        Assert.Equal(store.ListDocuments().Count, (await store.MaterializeViewAsync("roots", "/*", Columns)).Rows);
    }

    private static string Person(int id) => $"<r><p id='{id}'><name>n{id}</name></p></r>";

    private static async Task AssertStaysEqualAsync(Func<Task<XmlStore>> open, int steps, string label, string begin = "BEGIN;")
    {
        var (random, twigs) = (new PCG(5, PropertyTests.Seed(label)), new TwigGenerator(PropertyTests.Seed(label)));
        foreach (var sample in PropertyTests.Twigs(steps, $"tables {label}"))
        {
            var store = await PropertyTests.FreshAsync(open, sample);
            var rows = $"//*[{twigs.Condition()} or @k = $x]";
            XPathColumn[] columns =
            [
                XPathColumn.DocumentName("file"),
                new("id", "generate-id()"),
                new("x", "@k", XPathColumnType.ExactNumber),
                new("passes", twigs.Condition()),
                new("texts", "*", XPathColumnType.List),
                new("alike", "count(//a[@k = current()/@k])"),
            ];
            await store.CreateViewAsync("plain", rows, columns, new { x = "x" });
            await store.MaterializeViewAsync("kept", rows, columns, ["x"], new { x = "x" });
            await store.FlattenAsync("flat", "/r");

            var inTransaction = false;
            foreach (var _ in sample.Expressions)
            {
                var (name, xml) = ($"{random.Next(5)}", twigs.Store(0).Documents[0]);
                var act = random.Next(8);
                if (act < 3)
                    await store.LoadTextAsync(name, xml, Replacing);
                else if (act == 3)
                    await Assert.ThrowsAsync<DocumentException>(() => store.LoadTextAsync(name, xml[..^1], Replacing));
                else if (act == 4)
                    await store.RemoveAllAsync(store.ListDocuments().Select(document => document.Name).Intersect([name, "0"]));
                else
                    await store.Session.Database.Connection.ExecuteAsync(
                        (inTransaction = !inTransaction) ? begin
                        : act == 5 ? "COMMIT;"
                        : "ROLLBACK;"
                    );

                const string Select = "SELECT file, id, x, passes, texts, alike FROM";
                Assert.Equal(store.Rows($"{Select} plain").Order(), store.Rows($"{Select} kept").Order());
            }

            await store.Session.Database.Connection.ExecuteAsync(inTransaction ? "COMMIT;" : "SELECT 1");
            Assert.Empty(await store.CheckAsync());
            FlatValues.AssertHoldsAll(store, "flat", store.Query("/r").Select(node => node.ToXElement()));
        }
    }
}
