using System.Diagnostics;
using Dapper;
using Microsoft.Data.Sqlite;
using XPathSql.Tests.Support;

namespace XPathSql.Tests.Cli;

public class InterruptionTests
{
    private const int Items = 15_000;

    [FullTheory]
    [InlineData(Engine.Sqlite)]
    [InlineData(Engine.Postgres)]
    public async Task Kill_9_at_any_moment_leaves_each_document_whole_or_absent(Engine engine)
    {
        await using var space = await Workspace.CreateAsync(engine);
        var (first, second) = (Document("first"), Document("second"));
        space.Folder.Write("first.xml", first);
        space.Folder.Write("second.xml", second);
        await space.LinesAsync("load", "books.xml");
        await using var connection =
            engine == Engine.Postgres
                ? await space.Server.OpenConnectionAsync()
                : new SqliteConnection($"Data Source={space.SqliteFile};Pooling=false");
        var random = new Random(7);
        (string[] Command, string? Before, string? After)[] changes =
        [
            (["load", "first.xml", "--name", "big"], null, first),
            (["load", "second.xml", "--name", "big", "--replace"], first, second),
            (["remove", "big"], second, null),
        ];

        foreach (var (command, before, after) in changes)
        {
            // A whole run says how long the command takes here, so that the kills fall within it.
            await ReadAndResetAsync(before);
            var clock = Stopwatch.StartNew();
            await space.LinesAsync(command);
            var whole = clock.Elapsed;
            Assert.Equal(after, await ReadAndResetAsync(before));
            for (var round = 0; round < 2; round++)
            {
                using var victim = space.Start(command);
                await Task.Delay(whole * (0.5 + ((round + random.NextDouble()) / 4)));
                victim.Kill();
                await victim.FinishAsync();
                Assert.Equal(["ok"], await space.LinesAsync("check"));
                Assert.Contains(await ReadAndResetAsync(before), new[] { before, after });
            }
        }

        async Task<string?> ReadAndResetAsync(string? wanted)
        {
            await connection.CloseAsync();
            await connection.OpenAsync();
            var store = await XmlStore.OpenAsync(connection);
            Assert.Equal(3, await store.CountAsync("//book"));
            var found = store.Query("/", document: "big").SingleOrDefault()?.Xml;
            if (wanted is null && found is not null)
                await store.RemoveAsync("big");
            else if (wanted is not null && found != wanted)
                await store.LoadAsync(new StringReader(wanted), "big", new() { IfExists = ExistingDocument.Replace });
            await connection.CloseAsync();
            return found;
        }
    }

    [FullTheory]
    [InlineData(Engine.Sqlite)]
    [InlineData(Engine.Postgres)]
    public async Task Ctrl_C_stops_a_load_that_waits_for_input_and_keeps_what_was_stored(Engine engine)
    {
        await using var space = await Workspace.CreateAsync(engine);
        await space.LinesAsync("load", "books.xml");
        var tables = await space.TablesAsync();

        foreach (var command in new[] { new[] { "load", "-" }, ["query", "/", "-"] })
        {
            using var program = space.Start(command);
            await program.FeedAsync(Document("new")[..^4]);
            await program.InterruptAsync();
            (await program.FinishAsync(closeInput: false)).Expect(130, "interrupted");
        }

        await AssertOnlyBooksAsync(space);
        Assert.Equal(tables.Order(), (await space.TablesAsync()).Order());
        Assert.Empty(Directory.GetFileSystemEntries(space.Temporary));
    }

    [FullFact]
    public async Task A_full_disk_fails_the_load_and_keeps_what_was_stored()
    {
        await using var space = await Workspace.CreateAsync();
        await space.LinesAsync("load", "books.xml");
        space.Folder.Write("big.xml", Document("new"));

        // The runtime's guarded code pages are a file too, and would not fit.
        var outcome = await space.ShellAsync("trap '' XFSZ; ulimit -f 600; DOTNET_EnableWriteXorExecute=0 xpathsql load big.xml");

        outcome.Expect(1, "disk");
        await AssertOnlyBooksAsync(space);
        await space.LinesAsync("load", "big.xml");
    }

    [FullFact]
    public async Task A_dropped_connection_fails_the_load_and_keeps_what_was_stored()
    {
        await using var space = await Workspace.CreateAsync(Engine.Postgres);
        await space.LinesAsync("load", "books.xml");

        using var load = space.Start("load", "-");
        await load.FeedAsync(Document("new")[..^4]);
        await DropConnectionsAsync(space);
        try
        {
            await load.FeedAsync("</r>");
        }
        catch (IOException)
        {
            // The load was still writing rows, so it has noticed already and ended.
        }

        (await load.FinishAsync()).Expect(1, "connection");
        await AssertOnlyBooksAsync(space);
    }

    [Fact]
    public async Task A_dropped_connection_ends_a_file_of_queries_with_one_error()
    {
        await using var space = await Workspace.CreateAsync(Engine.Postgres);
        await space.LinesAsync("load", "books.xml");

        using var query = space.Start("query", "--file", "-");
        await query.FeedAsync(new string('\n', 200_000));
        await DropConnectionsAsync(space);
        await query.FeedAsync("//book\n//title\n");

        Assert.Single((await query.FinishAsync()).Expect(1, "connection").Errors.TrimEnd().Split('\n'));
    }

    private static async Task DropConnectionsAsync(Workspace space) =>
        Assert.Contains(
            true,
            await space.Server.Connection.QueryAsync<bool>(
                "SELECT pg_terminate_backend(pid, 10000) FROM pg_stat_activity WHERE application_name = @Application",
                new { space.Application }
            )
        );

    private static string Document(string name) =>
        $"<r>{string.Concat(Enumerable.Range(0, Items).Select(number => $"<{name} n=\"{number}\">text {number}</{name}>"))}</r>";

    private static async Task AssertOnlyBooksAsync(Workspace space)
    {
        Assert.Equal(["books.xml"], await space.LinesAsync("list"));
        Assert.Equal(["ok"], await space.LinesAsync("check"));
    }
}
