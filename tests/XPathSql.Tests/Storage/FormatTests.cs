using System.Data.Common;
using Dapper;
using XPathSql.Tests.Cli;
using XPathSql.Tests.Querying;
using XPathSql.Tests.Support;

namespace XPathSql.Tests.Storage;

/// <summary>
/// Stores as the versions that wrote each format made them. Format1Views has a view over each of the first format's.
/// </summary>
public class FormatTests
{
    public static MatrixTheoryData<Engine, string> All => new([Engine.Sqlite, Engine.Postgres], XmlStore.SchemaNames);

    public static TheoryData<Engine, string> Sample => StoreTesting.EnginesAndSchemas();

    /// <summary>The schemas of format 1.</summary>
    public static MatrixTheoryData<Engine, string> Matrix =>
        new(
            [Engine.Sqlite, Engine.Postgres],
            ["summary", "accelerator", "ancestor-descendant", "ancestor-leaf", "proxy", "xeek", "ri-tree"]
        );

    [Theory]
    [MemberData(nameof(Matrix))]
    public async Task A_store_of_format_1_opens_and_takes_changes(Engine engine, string schema)
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        var store = await RestoreFormat1Async(database.Connection, engine, schema);

        await AssertWorksAsync(store, format: 1);
    }

    /// <summary>The fixtures have been updated, and have a view, materialized tables and every index that they can.</summary>
    [Theory]
    [MemberData(nameof(All))]
    public async Task A_store_of_format_2_opens_and_takes_changes(Engine engine, string schema)
    {
        if (Settings.IsTrue("XPATHSQL_WRITE_FIXTURES"))
            await Fixtures.WriteAsync(engine, schema);
        await using var database = await TestDatabase.CreateAsync(engine, ownDatabase: true);

        await AssertTakesChangesAsync(await RestoreAsync(database, 2, schema), schema);
    }

    [Theory]
    [MemberData(nameof(Sample))]
    public async Task A_store_of_format_2_is_upgraded_with_its_views_tables_and_indexes(Engine engine, string schema)
    {
        await using var database = await TestDatabase.CreateAsync(engine, ownDatabase: true);
        var store = await RestoreAsync(database, 2, schema);
        var key = store.Rows("SELECT _id FROM flat").Single();

        var upgrade = await store.UpgradeAsync();
        await store.UpdateAsync("/r", XmlChange.Prepend("<first/>"));

        Assert.Equal((2, 3), (upgrade.FromFormat, upgrade.ToFormat));
        Assert.Empty(upgrade.Warnings);
        Assert.Equal([key], store.Rows("SELECT _id FROM flat"));
        await store.UpdateAsync("//first", XmlChange.Delete());
        await AssertTakesChangesAsync(store, schema);
    }

    [Theory]
    [MemberData(nameof(Matrix))]
    public async Task An_upgraded_store_is_like_a_new_one_and_keeps_its_documents_and_views(Engine engine, string schema)
    {
        FullRun.Require(unless: schema is "summary" or "proxy");
        await using var database = await TestDatabase.CreateAsync(engine);
        await using var fresh = await TestDatabase.CreateAsync(engine);
        var store = await RestoreFormat1Async(database.Connection, engine, schema);
        var model = await fresh.StoreAsync(schema);
        Assert.Equal(1, store.Count("//@xml:id"));

        var (first, second) = (await store.UpgradeAsync(), store.Upgrade());

        Assert.Equal((1, 3, 3, 3), (first.FromFormat, first.ToFormat, second.FromFormat, second.ToFormat));
        Assert.Equal(Layout(model, engine), Layout(store, engine));
        await AssertWorksAsync(store, format: 3);
    }

    [Theory]
    [MemberData(nameof(StoreTesting.Engines), MemberType = typeof(StoreTesting))]
    public async Task An_upgrade_is_part_of_the_callers_transaction(Engine engine)
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        var store = await RestoreFormat1Async(database.Connection, engine);
        var before = Layout(store, engine);

        var text = new string('x', 50);
        await store.LoadTextAsync(
            "long",
            $"<r>{string.Concat(Enumerable.Range(0, 300).Select(each => $"<v>{text}{each}</v>"))}</r>"
        );
        var lookup = $"//v[. = '{text}7']";

        await using (await database.Connection.BeginTransactionAsync())
        {
            Assert.Equal(3, (await store.UpgradeAsync()).ToFormat);
            Assert.Equal(1, store.Count(lookup));
            Assert.Contains("start-from-value", store.Translate(lookup, translation: new() { Specialized = true }).Rewrites);
        }

        Assert.Equal(1, store.Count(lookup));
        await store.RemoveAsync("long");
        Assert.Equal(before, Layout(store, engine));
        await AssertWorksAsync(store, format: 1);
    }

    [FullTheory]
    [MemberData(nameof(Matrix))]
    public async Task A_killed_upgrade_is_undone(Engine engine, string schema)
    {
        await using var space = await Workspace.CreateAsync(engine);
        await using var connection = await space.OpenConnectionAsync();
        var store = await RestoreFormat1Async(connection, engine, schema);
        var before = Layout(store, engine);

        // This lock stops the upgrade after its first changes on PostgreSQL, and at its commit on SQLite.
        store.Execute("BEGIN; SELECT count(*) FROM {node}");
        using (var upgrade = space.Start("upgrade"))
        {
            await Eventually.TrueAsync(() =>
                engine == Engine.Sqlite
                    ? File.Exists(space.SqliteFile + "-journal")
                    : store.Number("SELECT count(*) FROM pg_locks WHERE NOT granted AND relation = 'xml_node'::regclass") > 0
            );
            upgrade.Kill();
            await upgrade.FinishAsync();
        }

        store.Execute("ROLLBACK;");
        Assert.Equal((1, 0), (store.GetInfo().Format, store.Check().Count));
        Assert.Equal(before, Layout(store, engine));
        (await space.RunAsync("upgrade")).Expect(0, "from format 1 to format 3");
        await AssertWorksAsync(store, format: 3);
    }

    [Theory]
    [MemberData(nameof(StoreTesting.Engines), MemberType = typeof(StoreTesting))]
    public async Task A_table_of_the_users_with_the_name_of_a_later_one_is_neither_used_nor_dropped(Engine engine)
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        var store = await RestoreFormat1Async(database.Connection, engine);
        store.Execute("CREATE TABLE xml_node_key (mine integer); INSERT INTO xml_node_key VALUES (7)");

        Assert.Equal(ErrorCode.NameTaken, (await Assert.ThrowsAsync<StoreException>(() => store.UpgradeAsync())).Code);
        await store.DropAsync();

        Assert.Equal(7, database.Connection.ExecuteScalar<long>("SELECT mine FROM xml_node_key"));
    }

    [Fact]
    public async Task An_upgrade_puts_its_objects_beside_the_store_and_finds_views_in_other_schemas()
    {
        await using var database = await TestDatabase.CreateAsync(Engine.Postgres, ownDatabase: true);
        var store = await RestoreFormat1Async(database.Connection, Engine.Postgres);
        store.Execute("CREATE SCHEMA alice; ALTER VIEW marks SET SCHEMA alice; CREATE SCHEMA bob; SET search_path = bob, public");

        await store.UpgradeAsync();

        Assert.Equal(["marks,alice"], store.Rows("SELECT name, unnest(schemas) FROM {view}"));
        Assert.Equal(
            ["public,bob, public"],
            store.Rows(
                "SELECT pronamespace::regnamespace::text, current_setting('search_path') FROM pg_proc WHERE proname = 'xml_visible'"
            )
        );
    }

    [FullTheory]
    [InlineData("summary")]
    [InlineData("accelerator")]
    public async Task A_SQLite_dump_restores_the_same_store(string schema)
    {
        await using var space = await Workspace.CreateAsync();
        space.Folder.Write(
            "x.xml",
            $"<r><x>-0.000</x><x>0</x><x>-0.{new string('0', 400)}1</x><x>1{new string('0', 400)}</x></r>"
        );
        await space.LinesAsync("load", "x.xml", "--schema", schema, "--db", "first.db");

        (await space.ShellAsync($"{Workspace.Require("sqlite3")} first.db .dump | sqlite3 xpathsql.db")).Expect(0);

        Assert.Equal(["ok"], await space.LinesAsync("check"));
        Assert.Equal(
            ["q", "-Infinity", "Infinity", "-Infinity", "0"],
            (await space.LinesAsync("table", "//x", "-c", "q=string(1 div .)", "--no-formula-guard")).Select(line =>
                line.TrimEnd()
            )
        );
        Assert.Equal(["2"], await space.LinesAsync("query", "count(//x[1 div round(text()) < 0])"));
    }

    internal static async Task<XmlStore> RestoreFormat1Async(DbConnection connection, Engine engine, string schema = "summary")
    {
        await using (var transaction = await connection.BeginTransactionAsync())
        {
            string[] files =
            [
                Fixtures.PathOf(1, engine, "common"),
                Fixtures.PathOf(1, engine, schema),
                Repository.PathOf($"tests/XPathSql.Tests/Storage/Format1Views/{engine}/{schema}.sql"),
            ];
            foreach (var file in files)
                connection.Execute(await File.ReadAllTextAsync(file));
            await transaction.CommitAsync();
        }

        return await XmlStore.OpenAsync(connection, new() { Schema = schema });
    }

    internal static async Task<XmlStore> RestoreAsync(TestDatabase database, int format, string schema = "summary")
    {
        await using (var restoring = await database.OpenConnectionAsync())
        {
            foreach (var name in database.Engine == Engine.Postgres ? ["common", schema] : new[] { schema })
                restoring.Execute(await File.ReadAllTextAsync(Fixtures.PathOf(format, database.Engine, name)));
        }
        return await XmlStore.OpenAsync(await database.OpenConnectionAsync(), new() { Schema = schema });
    }

    private static async Task AssertTakesChangesAsync(XmlStore store, string schema)
    {
        Assert.Empty(store.Check());
        Assert.Equal(schema == "summary" ? 2 : 1, store.GetInfo().Indexes.Count);
        Assert.Equal(
            ["<r xmlns:p=\"urn:p\">a<new n=\"7\">late</new><p:s xml:id=\"k\">1.5</p:s><!--é-->z</r>", "<other/>"],
            await store.MarkupAsync("/")
        );
        Assert.Equal(1, store.Update("id('k')", XmlChange.Before("<new n='8'>LATER</new>")));
        Assert.Equal(
            ["late,7,late", "later,8,LATER"],
            store.Rows("SELECT plain.text, kept.n, flat.new FROM plain JOIN kept USING (n) JOIN flat USING (n) ORDER BY 2")
        );
        Assert.Empty(store.Check());
        await store.DropAsync();
    }

    private static async Task AssertWorksAsync(XmlStore store, int format)
    {
        Assert.Empty(store.Check());
        Assert.Equal(["r", "s", "id", ""], store.ListPaths().Select(path => path.LocalName));
        Assert.Equal(1.5, store.Evaluate<double>("sum(id('k')[ancestor::r]//text())"));
        Assert.Equal("a1.5z", store.Evaluate<string>("string(/)"));
        await store.LoadTextAsync("later", Fixtures.Sample);
        Assert.Equal(["sample.xml,8", "later,8"], store.ListDocuments().Select(document => $"{document.Name},{document.Nodes}"));
        Assert.Equal(["k,3", "k,3"], store.Rows("SELECT * FROM marks"));
        await store.RemoveAsync("sample.xml");
        await store.CreateViewAsync("marks", "/r", [new("text", ".")]);
        await store.CreateViewAsync("more", "/r", [new("text", ".")]);
        Assert.Equal(["a1.5z", "a1.5z"], store.Rows("SELECT text FROM marks UNION ALL SELECT text FROM more"));
        await store.DropViewAsync("more");
        Assert.Equal((format, 0), (store.GetInfo().Format, store.Check().Count));
        await store.DropAsync();
        Assert.Empty(await store.Session.Database.FindObjectsAsync(["marks", "more", "xml_node"], default));
    }

    /// <summary>The store's tables, columns, indexes and functions.</summary>
    private static List<string> Layout(XmlStore store, Engine engine) =>
        store.Rows(
            engine == Engine.Sqlite
                ? "SELECT m.name, c.name, c.type FROM sqlite_master AS m "
                    + "LEFT JOIN pragma_table_info(m.name) AS c WHERE m.name LIKE 'xml%' ORDER BY 1, 2"
                : """
                SELECT relname::text, attname::text, relreplident::text
                FROM pg_class JOIN pg_attribute ON attrelid = oid AND attnum > 0
                WHERE relnamespace = current_schema()::regnamespace AND relname LIKE 'xml%'
                UNION ALL SELECT proname::text, '', '' FROM pg_proc
                WHERE pronamespace = current_schema()::regnamespace ORDER BY 1, 2
                """
        );
}
