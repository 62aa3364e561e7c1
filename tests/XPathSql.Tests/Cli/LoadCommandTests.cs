using XPathSql.Tests.Support;

namespace XPathSql.Tests.Cli;

public class LoadCommandTests
{
    [Theory]
    [FullData(Engine.Sqlite)]
    [InlineData(Engine.Postgres)]
    public async Task Documents_are_loaded_listed_exported_removed_and_dropped(Engine engine)
    {
        await using var space = await Workspace.CreateAsync(engine);
        space.Folder.Write("bad.xml", "<a>\n<b></a>");

        (await space.RunAsync("load", "books.xml", "bad.xml", "feed.xml", "--jobs", "2")).Expect(1, "error: bad.xml:2:");
        (await space.ShellAsync("echo '<a/>' | xpathsql load - --name books.xml")).Expect(1, "--replace");
        (await space.ShellAsync("echo '<a/>' | gzip | xpathsql load - --name feed.xml --replace")).Expect(0, "loaded 1 document");
        Assert.Equal(["books.xml", "feed.xml"], await space.LinesAsync("list"));
        Assert.Equal(
            CanonicalXml.OfFile(space.Folder.PathOf("books.xml")),
            CanonicalXml.OfText((await space.RunAsync("export", "books.xml")).Expect(0).Output)
        );
        await space.LinesAsync("remove", "books.xml");
        Assert.Equal(["<a/>"], await space.LinesAsync("query", "/"));
        await space.LinesAsync("drop");
        Assert.Empty(await space.TablesAsync());
    }

    [Theory]
    [InlineData(Engine.Sqlite)]
    [FullData(Engine.Postgres)]
    public async Task Only_a_load_that_stores_something_leaves_a_store(Engine engine)
    {
        Assert.SkipUnless(
            engine == Engine.Postgres || OperatingSystem.IsLinux(),
            "An empty SQLite store is removed only on Linux."
        );
        await using var space = await Workspace.CreateAsync(engine);

        (await space.RunAsync("query", "/")).Expect(1, "xpathsql load");
        (await space.RunAsync("load", "queries.txt")).Expect(1, "queries.txt:1:");

        Assert.Empty(await space.TablesAsync());
        Assert.Empty(Directory.GetFiles(space.Folder.Path, "xpathsql.db*"));
    }

    [FullFact]
    public async Task The_tools_own_file_rests_as_one_plain_file_and_is_readable_during_a_load()
    {
        await using var space = await Workspace.CreateAsync();
        await space.LinesAsync("load", "books.xml");

        using var load = space.Start("load", "-");
        await load.FeedAsync("<r>" + string.Concat(Enumerable.Repeat("<a>some text</a>", 100_000)));
        Assert.Equal(["wal"], await space.SqlAsync("PRAGMA journal_mode"));
        Assert.Equal(["books.xml"], await space.LinesAsync("list"));
        await load.FeedAsync("</r>");
        (await load.FinishAsync()).Expect(0);

        Assert.Equal([space.SqliteFile], Directory.GetFiles(space.Folder.Path, "xpathsql.db*"));
        Assert.Equal(["delete", "16384"], await space.SqlAsync("PRAGMA journal_mode; PRAGMA page_size"));
    }

    [FullTheory]
    [InlineData("wal")]
    [InlineData("delete")]
    public async Task A_users_own_file_keeps_its_settings_and_tables(string mode)
    {
        await using var space = await Workspace.CreateAsync();
        await space.SqlAsync($"PRAGMA journal_mode = {mode}; CREATE TABLE mine (a)");

        (await space.RunAsync("load", "missing.xml")).Expect(1);
        await space.LinesAsync("load", "books.xml");
        await space.LinesAsync("load", "feed.xml");

        Assert.Equal(
            [mode, "0", "0"],
            await space.SqlAsync("PRAGMA journal_mode; PRAGMA application_id; SELECT count(*) FROM mine")
        );
    }

    [FullFact]
    public async Task A_read_only_file_in_a_read_only_folder_is_queried_but_not_loaded()
    {
        await using var space = await Workspace.CreateAsync();
        var plain = Environment.IsPrivilegedProcess
            ? $"{Workspace.Require("setpriv")} --bounding-set -dac_override --inh-caps -all"
            : "";

        var outcome = await space.ShellAsync(
            $"""
            mkdir kept; export XPATHSQL_DB=kept/a.db
            xpathsql load -q books.xml && xpathsql load -q feed.xml && chmod -R a-w kept
            trap 'chmod -R u+w kept' EXIT
            {plain} xpathsql query //book --format count && {plain} xpathsql load books.xml --name again
            """
        );

        Assert.Equal("3\n", outcome.Expect(1, "read-only").Output);
    }

    [FullTheory]
    [InlineData(Engine.Sqlite)]
    [InlineData(Engine.Postgres)]
    public async Task Loaders_that_start_together_all_succeed_beside_one_that_fails(Engine engine)
    {
        await using var space = await Workspace.CreateAsync(engine);
        string[] names = ["a.xml", "b.xml", "c.xml"];
        foreach (var name in names)
            space.Folder.Write(name, $"<r>{string.Concat(Enumerable.Repeat("<same><new/></same>", 2000))}</r>");

        var outcomes = await Task.WhenAll(names.Prepend("missing.xml").Select(name => space.RunAsync("load", name)));

        outcomes[0].Expect(1, "missing.xml");
        Assert.All(outcomes[1..], outcome => outcome.Expect(0));
        Assert.Equal(["6000"], await space.LinesAsync("query", "/r/same/new", "--format", "count"));
        Assert.Equal(["ok"], await space.LinesAsync("check"));
    }
}
