using System.Data.Common;
using System.Diagnostics;
using Dapper;
using XPathSql.Bench.Contenders;
using XPathSql.Bench.Data;

namespace XPathSql.Bench.Suites;

/// <summary>Views, materialized tables and flattening, on XMark at two factors.</summary>
internal static class TableSuite
{
    public const string Flatten = "flatten people and auctions";
    public const string Kept = "2,000 lookups in a materialized table";
    public const string HandMade = "2,000 lookups in a hand-made table";
    public const string Column = "read one column of a view";
    public const string Filter = "filter a view on that column";
    public const string Join = "join two views on an integer";
    public const string Reference = "look up by current()";

    private const int Lookups = 2000;

    private static readonly string[] Person =
    [
        "//person",
        "-c",
        "n:integer=substring-after(@id, 'person')",
        "-c",
        "name=name",
        "-c",
        "email=emailaddress",
        "-c",
        "city=address/city",
        "-c",
        "income:decimal=profile/@income",
    ];

    public static IEnumerable<Measurement> Run(Lab lab) =>
        from factor in new[] { lab.Options.SmallFactor, lab.Options.Factor }.Distinct()
        from engine in lab.Engines
        from measurement in Measure(lab, lab.Data.XMark(factor), engine)
        select measurement;

    private static List<Measurement> Measure(Lab lab, Dataset dataset, string engine)
    {
        var store = (Product)lab.Load(dataset, engine);
        long Count(string xpath) =>
            long.Parse(File.ReadAllText(lab.Processes.Time(store.Command("query", $"count({xpath})")).OutputFile), null);
        Measurement Result(string item, IEnumerable<double> runs, bool isRight) =>
            new(dataset.Name, engine, item, isRight ? Status.Ok : Status.Wrong) { Runs = [.. runs], InputBytes = dataset.Bytes };

        var flattenings = ((string[])["person", "open_auction", "closed_auction"])
            .Select(name => lab.Processes.Time(store.Command("flatten", name, $"//{name}")))
            .ToList();
        string[][] views =
        [
            ["plain", .. Person],
            ["kept", .. Person, "--materialize", "--index", "n"],
            ["sales", "//closed_auction", "-c", "buyer:integer=substring-after(buyer/@person, 'person')"],
            ["buyers", "//closed_auction", "-c", "name=/site/people/person[@id = current()/buyer/@person]/name"],
        ];
        foreach (var view in views)
            lab.Processes.Time(store.Command("view", view));

        var (people, sales, bids) = (Count("//person"), Count("//closed_auction"), Count("//bidder"));
        List<Measurement> results = [store.Loading!];
        using (var connection = store.Connect())
        {
            connection.Execute(
                "CREATE TABLE own AS SELECT n, name, email, city, income FROM kept; CREATE INDEX own_n ON own (n); ANALYZE own"
            );
            long Number(string sql) => connection.ExecuteScalar<long>(sql, commandTimeout: 0);
            (string Item, Func<long> Work, long Expected)[] reads =
            [
                (Kept, () => LookUp(connection, "kept", people), Lookups),
                (HandMade, () => LookUp(connection, "own", people), Lookups),
                (Column, () => Number("SELECT count(n) FROM plain"), people),
                (Filter, () => connection.Query("SELECT * FROM plain WHERE n = 7", commandTimeout: 0).Count(), 1),
                (Join, () => Number("SELECT count(*) FROM sales JOIN plain ON n = buyer"), sales),
                (Reference, () => Number("SELECT count(name) FROM buyers"), sales),
            ];
            var rounds = Enumerable
                .Range(0, lab.Options.Warmups + Math.Max(lab.Options.Repeats, 1))
                .Select(_ => Array.ConvertAll(reads, read => Time(read.Work)))
                .ToList()[lab.Options.Warmups..];
            results.Add(
                Result(
                    Flatten,
                    [flattenings.Sum(each => each.Milliseconds)],
                    Number("SELECT count(*) FROM open_auction_bidder") == bids
                ) with
                {
                    PeakBytes = flattenings.Max(each => each.PeakBytes),
                }
            );
            results.AddRange(
                reads.Select(
                    (read, index) =>
                        Result(
                            read.Item,
                            rounds.Select(round => round[index].Milliseconds),
                            rounds.TrueForAll(round => round[index].Answer == read.Expected)
                        )
                )
            );
        }

        lab.Drop(dataset, engine);
        return results;
    }

    private static (double Milliseconds, long Answer) Time(Func<long> work)
    {
        var started = Stopwatch.GetTimestamp();
        var answer = work();
        return (Stopwatch.GetElapsedTime(started).TotalMilliseconds, answer);
    }

    private static long LookUp(DbConnection connection, string table, long keys) =>
        Enumerable
            .Range(0, Lookups)
            .Sum(each =>
                connection.Query<string>($"SELECT name FROM {table} WHERE n = @n", new { n = each * 7919L % keys }).Count()
            );
}
