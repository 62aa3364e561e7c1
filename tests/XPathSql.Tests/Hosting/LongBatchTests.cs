using Dapper;
using XPathSql.Tests.Storage;
using XPathSql.Tests.Support;

namespace XPathSql.Tests.Hosting;

public class LongBatchTests
{
    public static TheoryData<Engine> Engines => StoreTesting.Engines;

    [Fact]
    public async Task Another_writer_gets_its_turn_again_and_again_during_a_shared_stores_batch()
    {
        await using var database = await TestDatabase.CreateAsync(Engine.Sqlite);
        await database.Connection.ExecuteAsync("PRAGMA journal_mode = WAL; CREATE TABLE own (n integer)");
        using var store = database.Shared();
        Task? writing = null;

        // The batch lasts until the writer has finished, which at the driver's timeout it does by failing.
        var documents = Enumerable
            .Range(0, int.MaxValue)
            .TakeWhile(_ => writing is not { IsCompleted: true })
            .Select(number => new NamedXml($"d{number}", $"<r>{new string('x', 200)}</r>"));
        var summary = await store.LoadDocumentsAsync(
            documents.ToAsyncEnumerable(),
            new() { Progress = new Reported(_ => writing ??= Task.Run(WriteAsync)) }
        );

        await writing!;
        Assert.Equal(2, database.Connection.ExecuteScalar<int>("SELECT count(DISTINCT n) FROM own"));
        Assert.Equal(summary.Loaded, await store.CountAsync("/r"));

        async Task WriteAsync()
        {
            for (var round = 0; round < 2; round++)
            {
                await Task.Delay(300);
                await database.Connection.ExecuteAsync("INSERT INTO own SELECT count(*) FROM xml_document");
            }
        }
    }

    [Theory]
    [MemberData(nameof(Engines))]
    public async Task A_bound_holds_even_for_a_first_load_that_builds_the_indexes(Engine engine)
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        var store = await database.StoreAsync();

        var commits = await CommitsAsync(database, store, 7, 400_000, documentsPerTransaction: 3);

        Assert.Equal([3, 6, 7], commits);
        Assert.Empty(store.Check());
    }

    [Theory]
    [InlineData(2100, 1, null, new[] { 1000, 2000, 2100 })]
    [InlineData(5, 300_000, null, new[] { 2, 4, 5 })]
    [InlineData(2100, 1, int.MaxValue, new[] { 2100 })]
    public async Task A_shared_store_on_sqlite_has_a_bound_by_default(int count, int size, int? bound, int[] expected)
    {
        await using var database = await TestDatabase.CreateAsync(Engine.Sqlite);
        using var store = database.Shared();

        Assert.Equal(expected, await CommitsAsync(database, store, count, size, bound));
    }

    [Fact]
    public async Task A_bound_of_no_documents_is_refused()
    {
        await using var database = await TestDatabase.CreateAsync(Engine.Sqlite);
        var store = await database.StoreAsync();

        await Assert.ThrowsAsync<ArgumentException>(() => CommitsAsync(database, store, 1, 1, documentsPerTransaction: 0));
    }

    /// <summary>The number of documents that another connection sees after each transaction of a load.</summary>
    private static async Task<List<int>> CommitsAsync(
        TestDatabase database,
        XmlStore store,
        int count,
        int size,
        int? documentsPerTransaction
    )
    {
        var other = await database.OpenConnectionAsync();
        List<int> seen = [];
        var reported = 0;
        var documents = Enumerable
            .Range(0, count)
            .Select(number => new NamedXml($"d{number}", $"<r>{new string('x', size)}</r>"));
        await store.LoadDocumentsAsync(
            documents.ToList().ToAsyncEnumerable(),
            new()
            {
                DocumentsPerTransaction = documentsPerTransaction,
                OnOutcome = _ =>
                {
                    if (++reported > seen.LastOrDefault())
                        seen.Add(other.ExecuteScalar<int>("SELECT count(*) FROM xml_document"));
                },
            }
        );
        return seen;
    }
}
