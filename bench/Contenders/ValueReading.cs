using System.Data.Common;
using Dapper;
using XPathSql.Bench.Data;

namespace XPathSql.Bench.Contenders;

/// <summary>
/// What no plan can save: the database is handed each result's row, and only puts the string-values together. Nothing is
/// translated, searched for or sent. The store holds one document. The answer is the number of results.
/// </summary>
internal sealed class ValueReading(Lab lab, Dataset dataset, Product store) : Contender(lab, dataset, NameFor(store.Name))
{
    private const string OnSqlite = """
        SELECT count(CASE WHEN mixed
          THEN coalesce((SELECT group_concat(coalesce(r.value, ''), r.lead) FROM xml_node r NOT INDEXED
                WHERE r.id BETWEEN f.id AND f.last AND r.kind <> 2), '')
          ELSE (SELECT value FROM xml_node n WHERE n.id = f.id) END)
        FROM found f
        """;

    private const string OnPostgres = """
        SELECT count(CASE WHEN mixed
          THEN (SELECT string_agg(coalesce(r.value, ''), r.lead) FROM xml_node r
                WHERE r.doc = 1 AND r.id BETWEEN f.id AND f.last AND r.kind <> 2)
          ELSE (SELECT value FROM xml_node n WHERE n.ctid = f.place) END)
        FROM found f
        """;

    public static string NameFor(string engine) => $"{engine} values";

    protected override IReadOnlyList<Sample> Run(IReadOnlyList<Query> queries)
    {
        using var connection = store.Connect();
        connection.Execute(
            store.IsPostgres
                ? "SET jit = off; SET enable_seqscan = off; SET enable_bitmapscan = off; SET max_parallel_workers_per_gather = 0"
                : "PRAGMA mmap_size = 1000000000"
        );
        return [.. queries.Select(query => Time(connection, query))];
    }

    private Sample Time(DbConnection connection, Query query)
    {
        var statement = File.ReadAllText(Lab.Processes.Time(store.Command("sql", "--", query.Text)).OutputFile)
            .TrimEnd(';', '\n');
        var (place, document) = store.IsPostgres ? ("n.ctid", "n.doc = 1 AND") : ("NULL", "");
        using var command = connection.CreateCommand();
        command.CommandTimeout = 0;
        command.CommandText = $"""
            DROP TABLE IF EXISTS found;
            CREATE TEMPORARY TABLE found AS
            SELECT n.id, n.id + n.size AS last, n.value IS NULL AS mixed, {place} AS place
            FROM ({statement}) AS hit CROSS JOIN xml_node n WHERE {document} n.id = hit.id ORDER BY n.id
            """;
        command.ExecuteNonQuery();
        command.CommandText = store.IsPostgres ? OnPostgres : OnSqlite;
        return SqlTimer.Run(command, Lab.Options.Limit);
    }
}
