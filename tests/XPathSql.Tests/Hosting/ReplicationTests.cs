using System.Text.RegularExpressions;
using Dapper;
using Npgsql;
using XPathSql.Tests.Cli;
using XPathSql.Tests.Storage;
using XPathSql.Tests.Support;

namespace XPathSql.Tests.Hosting;

public class ReplicationTests
{
    private const string WithoutIdentity = """
        SELECT relname::text FROM pg_class
        WHERE relkind = 'r' AND relnamespace = current_schema()::regnamespace AND relreplident <> 'f'
          AND oid NOT IN (SELECT indrelid FROM pg_index WHERE CASE relreplident WHEN 'd' THEN indisprimary ELSE indisreplident END)
        """;

    public static TheoryData<string> Schemas => [.. XmlStore.SchemaNames];

    [Theory]
    [MemberData(nameof(Schemas))]
    public async Task Every_table_has_a_replica_identity_during_and_after_a_first_large_load(string schema)
    {
        FullRun.Require(unless: schema == "summary");
        await using var database = await PublishedAsync();
        using var folder = new TempFolder();
        var store = await database.StoreAsync(schema);
        Assert.Empty(store.Rows(WithoutIdentity));
        var identities = store.Rows("SELECT indexrelid::regclass::text FROM pg_index WHERE indisreplident ORDER BY 1");
        var indexed = false;

        var summary = await store.LoadAllAsync(
            [folder.Write("bad.xml", StoreTesting.Large(whole: false)), folder.Write("good.xml", StoreTesting.Large())],
            new() { Progress = new Reported(report => indexed |= report.Indexing) }
        );

        Assert.Equal((true, 1), (indexed, summary.Loaded));
        Assert.Empty(store.Rows(WithoutIdentity));
        Assert.Equal(identities, store.Rows("SELECT indexrelid::regclass::text FROM pg_index WHERE indisreplident ORDER BY 1"));
        await store.RemoveAsync(store.ListDocuments()[0].Name);
        Assert.Empty(store.Check());
    }

    [FullFact]
    public Task A_subscriber_gets_a_sound_copy_of_all_that_the_library_does() =>
        ReplicatedAsync(
            database => database.StoreAsync(),
            async (store, copy) =>
            {
                await Tour.TakeAsync(store.Session.Database.Connection);

                await CatchUpAsync(store, copy, "last");
                Assert.Equal(["é", "last"], copy.Query("//t").Select(node => node.Value));
            }
        );

    [Theory]
    [InlineData(true)]
    [FullData(false)]
    public Task A_subscriber_and_its_publisher_are_upgraded_one_after_the_other(bool subscriberFirst) =>
        ReplicatedAsync(
            database => FormatTests.RestoreFormat1Async(database.Connection, Engine.Postgres),
            async (store, copy) =>
            {
                await CatchUpAsync(store, copy, "before");
                await (subscriberFirst ? copy : store).UpgradeAsync();
                await store.LoadTextAsync("between", "<between><t/></between>");
                await store.DropViewAsync("marks");
                await (subscriberFirst ? store : copy).UpgradeAsync();

                await CatchUpAsync(store, copy, "after");
                await CatchUpAsync(store, copy, "later");
                Assert.Equal((3, 4), (copy.GetInfo().Format, copy.Count("//t")));
            }
        );

    [Theory]
    [InlineData(true)]
    [FullData(false)]
    public Task A_promoted_subscriber_takes_loads_updates_and_removals(bool asTheManualSays) =>
        ReplicatedAsync(
            async database =>
            {
                var store = await database.StoreAsync();
                await store.AddIndexAsync(StoreIndex.Sequences);
                await store.AddIndexAsync(StoreIndex.Text);
                return store;
            },
            async (store, copy) =>
            {
                for (var number = 0; number < 10; number++)
                    await store.LoadTextAsync($"d{number}", "<r><t>1</t><t>2</t></r>");
                await store.RemoveAsync("d9");
                await store.RemoveAsync("d3");
                await Eventually.TrueAsync(() => copy.Contains("d8") && !copy.Contains("d3"));

                // The highest id of a document is less than the manual's statement finds, and must do too.
                copy.Execute(
                    asTheManualSays
                        ? File.ReadLines(Repository.PathOf("docs/production.md"))
                            .Single(line => line.StartsWith("SELECT setval", StringComparison.Ordinal))
                        : "SELECT setval('xml_document_seq', max(id)) FROM xml_document"
                );
                for (var number = 0; number < 4; number++)
                    await copy.LoadTextAsync($"e{number}", "<r><t>1</t><t>3</t></r>");
                await copy.UpdateAsync("/r/t[. = 2]", XmlChange.Delete());
                await copy.RemoveAsync("e0");

                Assert.Equal((11, 3), (copy.Count("/r[t = '1']"), copy.Count("/r[t = '1'][t = '3']")));
                Assert.Empty(copy.Check());
            }
        );

    [Fact]
    public Task A_subscriber_follows_a_growing_store_by_what_the_load_says_to_run() =>
        ReplicatedAsync(
            async database =>
            {
                var store = await database.StoreAsync();
                await store.LoadTextAsync("a", "<r><o id='1' n='1'/><o id='2' n='2'/></r>");
                await store.FlattenAsync("o", "//o");
                return store;
            },
            async (store, copy) =>
            {
                List<string> warnings = [];
                LoadOptions options = new()
                {
                    IfExists = ExistingDocument.Replace,
                    OnWarning = each => warnings.Add(each.Message),
                };
                await store.LoadTextAsync("b", "<o id='3' n='x' more='y'/>", options);
                await store.LoadTextAsync("c", "<o id='4'><l>p</l><l>q</l></o>", options);
                await store.LoadTextAsync("a", "<r><o id='2' n='20'/></r>", options);
                await Eventually.TrueAsync(() => copy.Rows("SELECT id, n FROM o ORDER BY 1") is ["2,20", "3,-", "4,-"]);

                var steps = Regex
                    .Match(warnings[^1], "First run on each subscriber: (.*) Then .* on each subscriber: (.*)$")
                    .Groups;
                copy.Execute(steps[1].Value);
                await store.FlattenAsync("o", "//o");
                copy.Execute(
                    steps[2]
                        .Value.Replace(
                            "name",
                            copy.Rows("SELECT subname FROM pg_stat_subscription JOIN pg_subscription_rel ON srsubid = subid")[0]
                        )
                );
                await store.UpdateAsync("//l[1]", XmlChange.Delete());

                await Eventually.TrueAsync(() => copy.Rows("SELECT l, _position FROM o_l") is ["q,1"] && copy.Count("//l") == 1);
                Assert.Equal(["2,20,-", "3,x,y", "4,-,-"], copy.Rows("SELECT id, n, more FROM o ORDER BY 1"));
                Assert.Empty(copy.Check());
            }
        );

    [FullFact]
    public async Task The_tool_says_that_a_published_store_of_format_1_needs_an_upgrade()
    {
        await using var database = await PublishedAsync();
        await using var space = await Workspace.CreateAsync();
        space.Variables["XPATHSQL_DB"] = database.Target;
        await FormatTests.RestoreFormat1Async(database.Connection, Engine.Postgres);
        await space.LinesAsync("load", "books.xml");

        (await space.RunAsync("remove", "sample.xml")).Expect(1, "needs a store of format 2, so run 'xpathsql upgrade'");
        await space.LinesAsync("upgrade");
        await space.LinesAsync("remove", "sample.xml");
        await space.LinesAsync("load", "books.xml", "--replace");

        Assert.Equal(["books.xml"], await space.LinesAsync("list"));
        Assert.Equal(["ok"], await space.LinesAsync("check"));
    }

    /// <summary>Loads a document with a new path, which the subscriber's store must find however long it has been open.</summary>
    private static async Task CatchUpAsync(XmlStore store, XmlStore copy, string name)
    {
        await store.LoadTextAsync(name, $"<{name}><t>{name}</t></{name}>");
        await Eventually.TrueAsync(() => copy.ListDocuments().Any(document => document.Name == name));
        Assert.Equal(1, copy.Count($"/{name}"));
        Assert.Empty(copy.Check());
    }

    private static async Task ReplicatedAsync(Func<TestDatabase, Task<XmlStore>> create, Func<XmlStore, XmlStore, Task> test)
    {
        await using var source = await PublishedAsync();
        Assert.SkipUnless(
            source.Connection.ExecuteScalar<string>("SHOW wal_level") == "logical" || Settings.IsTrue("CI"),
            "The server's wal_level is not logical."
        );
        await using var target = await TestDatabase.CreateAsync(Engine.Postgres, ownDatabase: true);
        var (store, copy) = (await create(source), await create(target));
        var server = new NpgsqlConnectionStringBuilder(source.Target);
        var (port, name) = (source.Connection.ExecuteScalar<string>("SHOW port"), server.Database);
        copy.Execute(
            "TRUNCATE " + string.Join(", ", copy.Rows("SELECT quote_ident(tablename) FROM pg_tables WHERE schemaname = 'public'"))
        );
        source.Connection.Execute($"SELECT pg_create_logical_replication_slot('{name}', 'pgoutput')");
        copy.Execute(
            $"CREATE SUBSCRIPTION {name} CONNECTION 'host=127.0.0.1 port={port} dbname={name} "
                + $"user={server.Username} password={server.Password}' PUBLICATION everything WITH (create_slot = false)"
        );
        try
        {
            await Eventually.TrueAsync(() =>
                copy.Number("SELECT count(*) FROM pg_subscription_rel WHERE srsubstate <> 'r'") == 0
            );
            await test(store, copy);
        }
        finally
        {
            copy.Execute($"DROP SUBSCRIPTION {name}");
        }
    }

    private static async Task<TestDatabase> PublishedAsync()
    {
        var database = await TestDatabase.CreateAsync(Engine.Postgres, ownDatabase: true);
        await database.Connection.ExecuteAsync("CREATE PUBLICATION everything FOR ALL TABLES");
        return database;
    }
}
