using XPathSql.Tests.Support;

namespace XPathSql.Tests.Cli;

public class JournalModeTests
{
    [FullFact]
    public async Task A_mode_that_the_user_sets_on_the_tools_own_file_stays()
    {
        await using var space = await Workspace.CreateAsync();
        await space.LinesAsync("load", "books.xml");
        await space.LinesAsync("load", "feed.xml");
        await space.SqlAsync("PRAGMA journal_mode = WAL");

        await space.LinesAsync("load", "books.xml", "--replace");
        (await space.RunAsync("load", "missing.xml", "--store", "other")).Expect(1);

        Assert.Equal(["wal"], await space.SqlAsync("PRAGMA journal_mode"));
    }

    [FullFact]
    public async Task A_load_whose_file_is_deleted_meanwhile_says_so()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Windows lets nobody delete an open file.");
        await using var space = await Workspace.CreateAsync();
        await space.LinesAsync("load", "books.xml");
        using var load = space.Start("load", "-");
        await load.FeedAsync("<r>" + string.Concat(Enumerable.Repeat("<a>some text</a>", 100_000)));

        File.Delete(space.SqliteFile);
        await load.FeedAsync("</r>");

        (await load.FinishAsync()).Expect(1, "was deleted");
    }

    [FullFact]
    public async Task A_mode_that_a_killed_load_left_is_undone_by_the_next()
    {
        await using var space = await Workspace.CreateAsync();
        await space.LinesAsync("load", "books.xml");
        var before = await space.SqlAsync("PRAGMA journal_mode; PRAGMA application_id");
        using (var load = space.Start("load", "-"))
            await load.FeedAsync("<r>" + string.Concat(Enumerable.Repeat("<a>some text</a>", 100_000)));
        Assert.Equal(["wal"], await space.SqlAsync("PRAGMA journal_mode"));

        await space.LinesAsync("load", "feed.xml");

        Assert.Equal(before, await space.SqlAsync("PRAGMA journal_mode; PRAGMA application_id"));
    }
}
