using System.Data.Common;
using System.Text.Json;
using System.Text.RegularExpressions;
using Microsoft.Data.Sqlite;
using Npgsql;
using XPathSql.Bench.Data;

namespace XPathSql.Bench.Contenders;

/// <summary>The xpathsql executable. Its name is a database, then optionally a schema, then optionally a proxy level.</summary>
internal sealed partial class Product(Lab lab, Dataset dataset, string name) : ShreddedStore(lab, dataset, name)
{
    private readonly string? postgres = name.StartsWith(Systems.Postgres, StringComparison.Ordinal)
        ? lab.Postgres.CreateDatabase()
        : null;

    private bool givesTotals;

    public bool IsPostgres => postgres is not null;

    public string Target => postgres ?? Folder.PathOf("store.db");

    public long StoredBytes => IsPostgres ? PostgresHost.SizeOf(Target) : Dataset.SizeOf(Folder.Path);

    public string[] Command(string verb, params string[] arguments) => [Lab.Executable, verb, "--db", Target, .. arguments];

    public DbConnection Connect()
    {
        DbConnection connection = IsPostgres
            ? new NpgsqlConnection(Target)
            : new SqliteConnection(new SqliteConnectionStringBuilder { DataSource = Target, Pooling = false }.ToString());
        connection.Open();
        return connection;
    }

    public override void Dispose()
    {
        if (postgres is not null)
            Lab.Postgres.DropDatabase(postgres);
        base.Dispose();
    }

    protected override Measurement Store()
    {
        string[] variant = Name.Split(' ') switch
        {
            [_, var schema] => ["--schema", schema],
            [_, var schema, var level] => ["--schema", schema, "--proxy-level", level],
            _ => [],
        };
        string[] split = Dataset.SplitAt is { } record ? ["--split-at", record] : [];
        var (milliseconds, peak, _) = Lab.Processes.Time(Command("load", [.. variant, .. split, Dataset.Path]));
        return Result(Measurement.Load, Status.Ok) with { Runs = [milliseconds], PeakBytes = peak, StoredBytes = StoredBytes };
    }

    protected override bool Accepts(Query query) => !query.Delivers || base.Accepts(query);

    protected override string[] WriteCommand(string xpath) => Command("query", "--", xpath);

    protected override string[] CountCommand(IReadOnlyList<Query> queries)
    {
        givesTotals = queries[^1].IsTotal;
        return Batch(queries.Select(query => query.Text), givesTotals ? "count" : "json");
    }

    protected override string[] DeliverCommand(IReadOnlyList<Query> queries, DeliveredText text) =>
        ["sh", "-c", "exec \"$@\" > \"$0\"", text.Path, .. Batch(DeliveredText.Marked(queries, xpath => xpath), "text")];

    protected override double? TimeIn(string line) =>
        Timing().Match(line) is { Success: true } match ? double.Parse(match.Groups[2].Value, null) : null;

    protected override bool ShowsProgress(string line) =>
        Timing().IsMatch(line) || line.Contains("\"type\":\"error\"", StringComparison.Ordinal);

    protected override (Dictionary<int, Sample>, int) ParseCounts(List<OutputLine> lines, bool killed)
    {
        if (killed && postgres is not null)
            Lab.Postgres.EndSessions(postgres);
        if (givesTotals)
            return ParseTotals(lines);

        var results = lines
            .Where(line => line.Text is ['{', .., '}'])
            .Select(line => JsonElement.Parse(line.Text))
            .ToLookup(result => result.GetProperty("query").GetInt32() - 1);
        var samples = new Dictionary<int, Sample>();
        var reached = 0;
        foreach (var errors in results.Where(group => group.Any(IsError)))
        {
            var message = errors.First(IsError).GetProperty("message").GetString()!;
            samples[errors.Key] = new(TimeLimit().IsMatch(message) ? Status.TimedOut : Status.Failed, Note: message);
            reached = Math.Max(reached, errors.Key + 1);
        }

        foreach (var timing in lines.Select(line => Timing().Match(line.Text)).Where(match => match.Success))
        {
            var index = int.Parse(timing.Groups[1].Value, null) - 1;
            reached = Math.Max(reached, index + 1);

            // A killed process may have had results in its buffer.
            if (!samples.ContainsKey(index) && (!killed || results.Contains(index)))
                samples[index] = Sample.Answered(double.Parse(timing.Groups[2].Value, null), results[index].Sum(ValueOrOne));
        }

        return (samples, reached);
    }

    [GeneratedRegex(@"^query (\d+): .*total ([\d.]+) ms")]
    private static partial Regex Timing();

    [GeneratedRegex("time ?out|timed out|time limit", RegexOptions.IgnoreCase)]
    private static partial Regex TimeLimit();

    private string[] Batch(IEnumerable<string> queries, string format)
    {
        var file = Folder.Write("queries.txt", string.Concat(queries.Select(query => query + "\n")));
        return Command(
            "query",
            "--file",
            file,
            "--timing",
            "--format",
            format,
            "--timeout",
            $"{Math.Ceiling(Lab.Options.Limit.TotalSeconds)}"
        );
    }

    /// <summary>A query that succeeds writes one number and one timing. Only those before the first failure are taken.</summary>
    private static (Dictionary<int, Sample>, int) ParseTotals(List<OutputLine> lines)
    {
        var timings = lines
            .Select(line => Timing().Match(line.Text))
            .Where(match => match.Success)
            .TakeWhile((match, index) => match.Groups[1].Value == $"{index + 1}");
        var totals = lines.Where(line => line.Text is [_, ..] && line.Text.All(char.IsAsciiDigit));
        return InOrder([
            .. timings.Zip(
                totals,
                (timing, total) => Sample.Answered(double.Parse(timing.Groups[2].Value, null), double.Parse(total.Text, null))
            ),
        ]);
    }

    private static bool IsError(JsonElement result) => result.GetProperty("type").ValueEquals("error");

    private static double ValueOrOne(JsonElement result) =>
        result.GetProperty("type").ValueEquals("number") ? double.Parse(result.GetProperty("value").ToString(), null) : 1;
}
