using System.Data.Common;
using System.Diagnostics;
using Dapper;
using Microsoft.Data.Sqlite;
using Npgsql;
using XPathSql.Bench.Data;

namespace XPathSql.Bench.Suites;

/// <summary>What the library costs a web application for each request, in this process and on pooled connections.</summary>
internal sealed class RequestSuite(Lab lab, string engine) : IDisposable
{
    public const string Plain = "plain lookups";
    public const string Kept = "lookups in a kept store";
    public const string Opened = "lookups in a store opened for each";
    public const string LongKey = "lookups of a key of 60 characters";
    public const string FewDocuments = "queries on 5 documents, chosen by SQL";
    public const string OneWriter = "writes by 1 writer";
    public const string EightWriters = "writes by 8 writers";
    public const string OneInserter = "plain inserts by 1 writer";
    public const string EightInserters = "plain inserts by 8 writers";
    public const string EightDeferred = "writes by 8 writers in deferred transactions";
    public const string FromFiles = "load from files";
    public const string FromSequence = "load from a sequence";

    private const int Stored = 5000;
    private const int Lookups = 2000;
    private const int Writes = 200;
    private static readonly TimeSpan OtherWork = TimeSpan.FromMilliseconds(20);

    private readonly TempFolder folder = new();
    private readonly string? database = engine == Systems.Postgres ? lab.Postgres.CreateDatabase() : null;
    private int written;

    private string ConnectionString =>
        field ??= database is null
            ? $"Data Source={folder.PathOf("store.db")}"
            : new NpgsqlConnectionStringBuilder(database) { Pooling = true }.ConnectionString;

    public static IEnumerable<Measurement> Run(Lab lab) =>
        lab.Engines.SelectMany(engine =>
        {
            using var suite = new RequestSuite(lab, engine);
            return suite.MeasureAsync().GetAwaiter().GetResult();
        });

    public void Dispose()
    {
        SqliteConnection.ClearAllPools();
        if (database is not null)
            lab.Postgres.DropDatabase(database);
        folder.Dispose();
    }

    private static string LongKeyOf(int number) => $"urn:example:orders:2026:warehouse-north:reference:{number:D10}";

    private static string Order(int number) =>
        Orders.Write(number, seed: 1).Insert("<order".Length, $" reference=\"{LongKeyOf(number)}\"");

    /// <summary>How many of the lookups, each with another key, find the right order.</summary>
    private static async Task<long> LookUpAsync(Func<int, Task<string?>> email)
    {
        var right = 0;
        for (var each = 0; each < Lookups; each++)
        {
            var number = Random.Shared.Next(Stored);
            right += await email(number) == $"c{number / Orders.PerCustomer}@example.org" ? 1 : 0;
        }

        return right;
    }

    private static async Task<string?> EmailAsync(XmlStore store, string attribute, string key, QueryOptions? options = null) =>
        (await store.QueryAsync($"/order[@{attribute} = $key]/customer/email", new { key }, options: options).ToListAsync())
            is [var only]
            ? only.Value
            : null;

    private async Task<List<Measurement>> MeasureAsync()
    {
        var orders = Enumerable.Range(0, Stored).Select(number => new NamedXml($"o{number}", Order(number))).ToList();
        for (var number = 0; number < Stored; number++)
            folder.Write($"orders/{number}.xml", Order(number));
        using var store = new SharedXmlStore(
            database is null ? SqlDialect.Sqlite : SqlDialect.Postgres,
            ConnectionString,
            createIfMissing: true
        );
        await store.LoadDocumentsAsync(orders.ToAsyncEnumerable());
        await using (var connection = await ConnectAsync())
        {
            await connection.ExecuteAsync(
                "CREATE TABLE own (id text PRIMARY KEY, email text); CREATE INDEX own_email ON own (email);"
                    + (database is null ? "PRAGMA journal_mode = WAL" : "")
            );
            await using var transaction = await connection.BeginTransactionAsync();
            await connection.ExecuteAsync(
                "INSERT INTO own VALUES (@id, @email)",
                Enumerable
                    .Range(0, Stored)
                    .Select(number => new { id = $"o{number}", email = $"c{number / Orders.PerCustomer}@example.org" }),
                transaction
            );
            await connection.ExecuteAsync("ANALYZE own", transaction: transaction);
            await transaction.CommitAsync();
        }

        Task StoreAsync(DbConnection connection, int number) => store.On(connection).LoadXmlAsync(Order(number), $"o{number}");
        Task InsertAsync(DbConnection connection, int number) =>
            connection.ExecuteAsync($"INSERT INTO own VALUES ('o{number}', '')");
        QueryOptions OfCustomer(int number) =>
            new()
            {
                Documents = DocumentSet.FromSql(
                    $"SELECT id FROM own WHERE email = {$"c{number / Orders.PerCustomer}@example.org"}"
                ),
            };
        return
        [
            .. await TimeAsync(
                Lookups,
                (Plain, () => LookUpAsync(PlainAsync)),
                (Kept, () => LookUpAsync(number => EmailAsync(store, "id", $"o{number}"))),
                (Opened, () => LookUpAsync(OpeningAsync)),
                (LongKey, () => LookUpAsync(number => EmailAsync(store, "reference", LongKeyOf(number)))),
                (FewDocuments, () => LookUpAsync(number => EmailAsync(store, "id", $"o{number}", OfCustomer(number))))
            ),
            .. await TimeAsync(
                Writes,
                [
                    (OneWriter, () => WriteAsync(1, StoreAsync)),
                    (EightWriters, () => WriteAsync(8, StoreAsync)),
                    (OneInserter, () => WriteAsync(1, InsertAsync)),
                    (EightInserters, () => WriteAsync(8, InsertAsync)),
                    .. database is null
                        ? [(EightDeferred, () => WriteAsync(8, StoreAsync, deferred: true))]
                        : Array.Empty<(string, Func<Task<long>>)>(),
                ]
            ),
            .. await TimeAsync(
                Stored,
                (FromFiles, () => LoadAsync(fresh => fresh.LoadAllAsync([folder.PathOf("orders")]))),
                (FromSequence, () => LoadAsync(fresh => fresh.LoadDocumentsAsync(orders.ToAsyncEnumerable())))
            ),
        ];
    }

    /// <summary>The works take turns in each round, so that all meet the same noise.</summary>
    private async Task<IEnumerable<Measurement>> TimeAsync(long expected, params (string Item, Func<Task<long>> Work)[] works)
    {
        List<(string Item, double Milliseconds, long Answer)> runs = [];
        for (var round = -lab.Options.Warmups; round < Math.Max(lab.Options.Repeats, 1); round++)
        {
            foreach (var (item, work) in works)
            {
                var started = Stopwatch.GetTimestamp();
                var answer = await work();
                if (round >= 0)
                    runs.Add((item, Stopwatch.GetElapsedTime(started).TotalMilliseconds, answer));
            }
        }

        return runs.GroupBy(run => run.Item)
            .Select(item => new Measurement(
                "5,000 orders",
                engine,
                item.Key,
                item.All(run => run.Answer == expected) ? Status.Ok : Status.Wrong
            )
            {
                Runs = [.. item.Select(run => run.Milliseconds)],
            });
    }

    private async Task<DbConnection> ConnectAsync()
    {
        DbConnection connection = database is null
            ? new SqliteConnection(ConnectionString)
            : new NpgsqlConnection(ConnectionString);
        await connection.OpenAsync();
        return connection;
    }

    private async Task<string?> PlainAsync(int number)
    {
        await using var connection = await ConnectAsync();
        return await connection.ExecuteScalarAsync<string>("SELECT email FROM own WHERE id = @id", new { id = $"o{number}" });
    }

    private async Task<string?> OpeningAsync(int number)
    {
        await using var connection = await ConnectAsync();
        return await EmailAsync(await XmlStore.OpenAsync(connection), "id", $"o{number}");
    }

    private async Task<long> WriteAsync(int writers, Func<DbConnection, int, Task> write, bool deferred = false)
    {
        await using var counting = await ConnectAsync();
        long Rows() => counting.ExecuteScalar<long>("SELECT (SELECT count(*) FROM xml_document) + (SELECT count(*) FROM own)");
        var before = Rows();
        await Parallel.ForAsync(
            0,
            Writes,
            new ParallelOptions { MaxDegreeOfParallelism = writers },
            async (_, token) =>
            {
                await using var connection = await ConnectAsync();
                await using var transaction = deferred
                    ? ((SqliteConnection)connection).BeginTransaction(deferred: true)
                    : await connection.BeginTransactionAsync(token);
                await write(connection, Stored + Interlocked.Increment(ref written));
                await Task.Delay(OtherWork, token);
                await transaction.CommitAsync(token);
            }
        );
        return Rows() - before;
    }

    private async Task<long> LoadAsync(Func<XmlStore, Task<LoadSummary>> load)
    {
        await using var connection = await ConnectAsync();
        return (await load(await XmlStore.OpenOrCreateAsync(connection, new() { Name = $"fresh{++written}" }))).Loaded;
    }
}
