using System.Data.Common;
using System.Globalization;
using System.Text;
using Dapper;
using Microsoft.Data.Sqlite;
using XPathSql.Schemas;
using XPathSql.Tests.Cli;
using XPathSql.Tests.Support;

namespace XPathSql.Tests.Storage;

/// <summary>
/// Format1 holds a dump of a small store for each schema and database, and Format1Views a view over each, as the version that
/// wrote that format made them. Run with XPATHSQL_WRITE_FIXTURES=true to dump the newest format; never do so over a format that
/// has been released.
/// </summary>
public class FormatTests
{
    private const string Sample = "<r xmlns:p='urn:p'>a<p:s xml:id='k'>1.5</p:s><!--é-->z</r>";

    public static MatrixTheoryData<Engine, string> Matrix =>
        new(
            [Engine.Sqlite, Engine.Postgres],
            ["summary", "accelerator", "ancestor-descendant", "ancestor-leaf", "proxy", "xeek", "ri-tree"]
        );

    [Theory]
    [MemberData(nameof(Matrix))]
    public async Task A_store_of_format_1_opens_and_takes_changes(Engine engine, string schema)
    {
        if (Settings.IsTrue("XPATHSQL_WRITE_FIXTURES"))
            await DumpAsync(engine, schema);
        await using var database = await TestDatabase.CreateAsync(engine);
        var store = await RestoreFormat1Async(database.Connection, engine, schema);

        await AssertWorksAsync(store, format: 1);
    }

    [Theory]
    [MemberData(nameof(Matrix))]
    public async Task An_upgraded_store_is_like_a_new_one_and_keeps_its_documents_and_views(Engine engine, string schema)
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        await using var fresh = await TestDatabase.CreateAsync(engine);
        var store = await RestoreFormat1Async(database.Connection, engine, schema);
        var model = await fresh.StoreAsync(schema);
        Assert.Equal(1, store.Count("//@xml:id"));

        var (first, second) = (await store.UpgradeAsync(), store.Upgrade());

        Assert.Equal((1, 2, 2, 2), (first.FromFormat, first.ToFormat, second.FromFormat, second.ToFormat));
        Assert.Equal(Layout(model, engine), Layout(store, engine));
        await AssertWorksAsync(store, format: 2);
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
            Assert.Equal(2, (await store.UpgradeAsync()).ToFormat);
            Assert.Equal(1, store.Count(lookup));
            Assert.Contains("start-from-value", store.Translate(lookup, translation: new() { Specialized = true }).Rewrites);
        }

        Assert.Equal(1, store.Count(lookup));
        await store.RemoveAsync("long");
        Assert.Equal(before, Layout(store, engine));
        await AssertWorksAsync(store, format: 1);
    }

    [Theory]
    [MemberData(nameof(Matrix))]
    public async Task A_killed_upgrade_is_undone(Engine engine, string schema)
    {
        await using var space = await Workspace.CreateAsync(engine);
        await using var connection =
            engine == Engine.Postgres
                ? await space.Server.OpenConnectionAsync()
                : new SqliteConnection($"Data Source={space.SqliteFile};Pooling=false");
        if (engine == Engine.Sqlite)
            connection.Open();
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
        (await space.RunAsync("upgrade")).Expect(0, "from format 1 to format 2");
        await AssertWorksAsync(store, format: 2);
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

    [Theory]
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
                Fixture(1, engine, "common"),
                Fixture(1, engine, schema),
                Repository.PathOf($"tests/XPathSql.Tests/Storage/Format1Views/{engine}/{schema}.sql"),
            ];
            foreach (var file in files)
                connection.Execute(await File.ReadAllTextAsync(file));
            await transaction.CommitAsync();
        }

        return await XmlStore.OpenAsync(connection, new() { Schema = schema });
    }

    private static async Task AssertWorksAsync(XmlStore store, int format)
    {
        Assert.Empty(store.Check());
        Assert.Equal(["r", "s", "id", ""], store.ListPaths().Select(path => path.LocalName));
        Assert.Equal(1.5, store.Evaluate<double>("sum(id('k')[ancestor::r]//text())"));
        Assert.Equal("a1.5z", store.Evaluate<string>("string(/)"));
        await store.LoadTextAsync("later", Sample);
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

    private static string Fixture(int format, Engine engine, string name) =>
        Repository.PathOf($"tests/XPathSql.Tests/Storage/Format{format}/{engine}/{name}.sql");

    private static async Task DumpAsync(Engine engine, string schema)
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        var store = await database.StoreAsync(schema);
        await store.LoadTextAsync("sample.xml", Sample);
        store.Execute("UPDATE {store} SET generation = 1");

        var (kind, format) = (store.Session.Database.Kind, store.GetInfo().Format);
        var dump = new StringBuilder(
            Script(Ddl.Read(kind, schema).Where(statement => !statement.Sql.StartsWith("INSERT", StringComparison.Ordinal)))
        );
        foreach (var table in store.Session.Schema.Definition(kind).Where(statement => statement.Creates == "TABLE"))
        {
            var name = store.Session.Database.Expand($"{{{table.Name}}}");
            var rows = await store.Session.Database.QueryAsync(
                $"SELECT * FROM {name} ORDER BY 1",
                row => $"({string.Join(",", Enumerable.Range(0, row.FieldCount).Select(column => Literal(row[column])))})",
                default
            );
            if (rows.Count > 0)
                dump.Append(CultureInfo.InvariantCulture, $"INSERT INTO {name} VALUES {string.Join(",", rows)};\n");
        }

        if (engine == Engine.Postgres)
            dump.Append("SELECT setval('xml_document_seq', 1);\n");
        Directory.CreateDirectory(Path.GetDirectoryName(Fixture(format, engine, schema))!);
        await File.WriteAllTextAsync(Fixture(format, engine, schema), dump.ToString());
        await File.WriteAllTextAsync(
            Fixture(format, engine, "common"),
            Script([.. Ddl.Read(kind, "catalog"), .. Ddl.Read(kind, "functions")])
        );

        string Script(IEnumerable<DdlStatement> statements) =>
            string.Concat(
                statements.Select(statement =>
                    string.Join(
                        ' ',
                        store.Session.Database.Expand(statement.Sql).Split([' ', '\n'], StringSplitOptions.RemoveEmptyEntries)
                    ) + ";\n"
                )
            );
    }

    private static string? Literal(object value) =>
        value switch
        {
            DBNull => "NULL",
            string text => $"'{text}'",
            _ => Convert.ToString(value, CultureInfo.InvariantCulture),
        };
}
