using System.Data;
using System.Data.Common;
using Dapper;
using XPathSql.Tests.Hosting.Model;
using XPathSql.Tests.Storage;
using XPathSql.Tests.Support;

namespace XPathSql.Tests.Hosting;

/// <summary>
/// Several threads take random histories on one shared store. Each has documents of its own, which must always be as its model
/// says, and all of them fight over two more. Materialized tables come and grow meanwhile.
/// </summary>
public class ThreadedModelTests
{
    private const int Threads = 6;
    private static readonly LoadOptions Replacing = new() { IfExists = ExistingDocument.Replace };

    public static TheoryData<Engine> Engines => StoreTesting.Engines;

    [FullTheory]
    [MemberData(nameof(Engines))]
    public async Task No_thread_loses_a_write_or_gets_a_stale_answer(Engine engine)
    {
        var rounds = Math.Max(1, Histories.Count(100) / 25);
        foreach (var histories in Histories.Sample(History.Any).Take(Threads * rounds).Chunk(Threads))
        {
            await using var database = await TestDatabase.CreateAsync(engine);
            await database.Connection.ExecuteAsync(
                $"CREATE TABLE own (n integer); {(engine == Engine.Sqlite ? "PRAGMA journal_mode = WAL" : "")}"
            );
            using var store = database.Shared();
            await store.LoadXmlAsync("<r><seed/></r>", "seed");

            var ends = await Task.WhenAll(
                histories.Select(
                    (history, thread) =>
                        Task.Run(async () => await RunAsync(store, await database.OpenConnectionAsync(), thread, history))
                )
            );

            Assert.Equal(
                ends.SelectMany(end => end.Values).Order(),
                store.Query("//t", options: new() { DocumentPattern = "*-d?" }).Select(Describe).Order()
            );
            Assert.Equal(ends.Sum(end => end.Rows.Count), database.Connection.ExecuteScalar<int>("SELECT count(*) FROM own"));
            Assert.DoesNotContain(await store.CheckAsync(), problem => !problem.Description.Contains("lack some values"));
        }
    }

    private static string Describe(XPathNode node) => $"{node.Document} {node.Value}";

    private static async Task<Contents> RunAsync(SharedXmlStore store, DbConnection connection, int thread, History history)
    {
        var contents = Contents.Empty;
        QueryOptions mine = new() { Documents = DocumentSet.Named(Enumerable.Range(0, 3).Select(name => $"{thread}-d{name}")) };
        foreach (var step in history.Steps)
        {
            var document = Document.Of(step) with { Name = $"{thread}-d{step.Name}", Shape = step.Variant };
            try
            {
                contents = await TakeAsync(step, document);
            }
            catch (Exception error)
                when (error is StoreException { Code: ErrorCode.Transient } or DbException { IsTransient: true })
            {
                // Such a failure must have changed nothing, and only a transaction with an old snapshot may meet one.
                Assert.True(step.Act is Act.Begin or Act.Commit or Act.Rollback && step.Value % 3 > 0, error.ToString());
            }

            Assert.Equal(contents.Values, (await store.QueryAsync("//t", options: mine).ToListAsync()).Select(Describe));
        }

        return contents;

        async Task<Contents> TakeAsync(Step step, Document document)
        {
            switch (step.Act)
            {
                case Act.Begin or Act.Commit or Act.Rollback:
                    IsolationLevel[] levels =
                    [
                        IsolationLevel.ReadCommitted,
                        IsolationLevel.RepeatableRead,
                        IsolationLevel.Serializable,
                    ];
                    await using (var transaction = await connection.BeginTransactionAsync(levels[step.Value % 3]))
                    {
                        await connection.ExecuteAsync("INSERT INTO own VALUES (1)");
                        await store.On(connection).LoadXmlAsync(document.Xml, document.Name, Replacing);
                        Assert.Equal(
                            contents.With(document).Values,
                            store.On(connection).Query("//t", options: mine).Select(Describe).ToList()
                        );
                        if (step.Act == Act.Rollback)
                            return contents;
                        await transaction.CommitAsync();
                    }

                    return contents.With(document).With(1);
                case Act.Remove or Act.Insert when contents.Find(document.Name) is not null:
                    await store.RemoveAsync(document.Name);
                    return contents.Without(document.Name);
                case Act.Load when contents.Find(document.Name) is not null:
                case Act.LoadMalformed:
                    await Assert.ThrowsAsync<DocumentException>(() =>
                        store.LoadXmlAsync(step.Act == Act.Load ? document.Xml : document.Xml[..^1], document.Name)
                    );
                    return contents;
                case Act.Ask:
                    await store.LoadXmlAsync(document.Xml, $"contested {step.Value % 2}", Replacing);
                    Assert.Equal(2, await store.CountAsync("//t", document: $"contested {step.Value % 2}"));
                    return contents;
                case Act.Savepoint or Act.OpenReader or Act.OtherLooks:
                    await (
                        step.Value % 2 == 0
                            ? store.FlattenAsync("flat", "/r")
                            : (Task)store.MaterializeViewAsync($"kept{step.Name}", "//t", [new("t", ".")])
                    );
                    return contents;
                case Act.BreakEarly or Act.Reopen:
                    await store.QueryAsync("//*").FirstAsync();
                    return contents;
                default:
                    await store.LoadXmlAsync(document.Xml, document.Name, Replacing);
                    return contents.With(document);
            }
        }
    }
}
