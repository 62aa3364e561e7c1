using Dapper;
using XPathSql.Tests.Support;

namespace XPathSql.Tests.Storage;

public class ConcurrencyTests
{
    public static TheoryData<Engine> Engines => StoreTesting.Engines;

    [FullTheory]
    [MemberData(nameof(Engines))]
    public async Task Loaders_may_create_the_store_and_add_the_same_paths_at_once(Engine engine)
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        var connections = await Task.WhenAll(Enumerable.Range(0, 4).Select(_ => database.OpenConnectionAsync()));

        await Task.WhenAll(
            connections.Select(
                (connection, loader) =>
                    Task.Run(async () =>
                    {
                        var store = await XmlStore.OpenOrCreateAsync(connection);
                        await store.LoadTextAsync($"big {loader}", StoreTesting.Large(2000));
                        for (var round = 0; round < 5; round++)
                        {
                            await store.LoadTextAsync($"{loader} {round}", $"<r><n{round}/><by{loader}/></r>");
                            await store.LoadTextAsync(
                                "contested",
                                $"<r><n{round}/></r>",
                                new() { IfExists = ExistingDocument.Replace }
                            );
                        }

                        await store.RemoveAsync($"{loader} 0");
                        Assert.Empty(await store.CheckAsync());
                    })
            )
        );

        var result = await database.StoreAsync();
        Assert.Equal((21, 14), (result.GetInfo().Documents, result.Number("SELECT count(*) - 1 FROM {path}")));
        Assert.Empty(result.Check());
    }

    [Theory]
    [InlineData(ExistingDocument.Fail, LoadStatus.Failed, "early")]
    [InlineData(ExistingDocument.Skip, LoadStatus.Skipped, "early")]
    [InlineData(ExistingDocument.Replace, LoadStatus.Replaced, "late")]
    public async Task A_name_taken_during_a_load_is_settled_at_its_end(ExistingDocument rule, LoadStatus status, string kept)
    {
        await using var database = await TestDatabase.CreateAsync(Engine.Postgres);
        using var folder = new TempFolder();
        var store = await database.StoreAsync();
        await store.LoadTextAsync("seed", "<r/>");
        var rival = await XmlStore.OpenAsync(await database.OpenConnectionAsync());
        var contested = folder.Write("a.xml", "<!DOCTYPE r SYSTEM 'absent.dtd'><r>late</r>");
        var outcomes = new List<LoadOutcome>();

        // The warning comes after the name was first found free, and before the store is locked.
        await store.LoadAllAsync(
            [contested, folder.Write("b.xml", "<r/>")],
            new()
            {
                IfExists = rule,
                OnWarning = warning => rival.Load(new StringReader("<r>early</r>"), warning.Document),
                OnOutcome = outcomes.Add,
            }
        );

        Assert.Equal([status, LoadStatus.Loaded], outcomes.Select(outcome => outcome.Status));
        Assert.Equal([kept], store.Rows("SELECT value FROM {node} WHERE value <> ''"));
        Assert.Empty(store.Check());
    }

    [Theory]
    [MemberData(nameof(Engines))]
    public async Task Jobs_keep_the_order_of_the_input(Engine engine)
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        using var folder = new TempFolder();
        var paths = Enumerable
            .Range(0, 1600)
            .Select(index => folder.Write($"{index:D4}.xml", index == 700 ? "<r>" : $"<r><n{index / 300}/></r>"))
            .ToList();
        var store = await database.StoreAsync();

        var summary = await store.LoadAllAsync([folder.Path], new() { Jobs = 3 });

        Assert.EndsWith("0700.xml", Assert.Single(summary.Failures).Document);
        paths.RemoveAt(700);
        Assert.Equal(paths.Select(Path.GetFileName), store.ListDocuments().Select(document => Path.GetFileName(document.Name)));
        Assert.Empty(store.Check());
    }

    [Theory]
    [MemberData(nameof(Engines))]
    public async Task A_first_large_load_does_not_wait_for_a_reader_of_the_empty_store(Engine engine)
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        var store = await database.StoreAsync();
        using var reading =
            engine == Engine.Sqlite
                ? database.Connection.ExecuteReader("SELECT id FROM xml_path")
                : (await database.OpenConnectionAsync()).ExecuteReader("BEGIN; SELECT * FROM xml_node");
        var indexed = false;

        await store.LoadTextAsync(
            "a",
            StoreTesting.Large(),
            new() { Progress = new Reported(report => indexed |= report.Indexing) }
        );

        Assert.False(indexed);
        Assert.Empty(store.Check());
    }

    [Theory]
    [MemberData(nameof(Engines))]
    public async Task Waiting_for_another_writer_can_be_cancelled(Engine engine)
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        var store = await database.StoreAsync();
        var other = await XmlStore.OpenAsync(await database.OpenConnectionAsync());
        await using var holding = await other.Session.Database.Connection.BeginTransactionAsync();
        await other.LoadTextAsync("a", "<a/>");
        using var cancellation = new CancellationTokenSource(200);

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() =>
            store.LoadAsync(new StringReader("<b/>"), "b", null, cancellation.Token)
        );

        await holding.CommitAsync();
        await store.LoadTextAsync("b", "<b/>");
        Assert.Equal(2, store.ListDocuments().Count);
    }

    [Fact]
    public async Task A_file_that_stays_locked_gets_an_explanation()
    {
        await using var database = await TestDatabase.CreateAsync(Engine.Sqlite);
        var store = await XmlStore.OpenOrCreateAsync(database.Connection, new() { BusyTimeout = TimeSpan.Zero });
        await using var holding = await (await database.OpenConnectionAsync()).BeginTransactionAsync();

        var error = await Assert.ThrowsAsync<StoreException>(() => store.LoadTextAsync("a", "<a/>"));

        Assert.StartsWith("another connection kept the SQLite file locked", error.Message);
    }
}
