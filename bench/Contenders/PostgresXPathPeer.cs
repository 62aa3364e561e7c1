using System.Diagnostics;
using Dapper;
using Npgsql;
using NpgsqlTypes;
using XPathSql.Bench.Data;

namespace XPathSql.Bench.Contenders;

/// <summary>PostgreSQL's xpath() over an xml column, which parses each document for each query.</summary>
internal sealed class PostgresXPathPeer(Lab lab, Dataset dataset) : Contender(lab, dataset, Systems.PostgresXPath)
{
    private readonly string database = lab.Postgres.CreateDatabase();

    public override void Dispose()
    {
        Lab.Postgres.DropDatabase(database);
        base.Dispose();
    }

    protected override Measurement Store()
    {
        using var connection = Open();
        var clock = Stopwatch.StartNew();
        try
        {
            connection.Execute("CREATE TABLE document (body xml)");
            using var copy = connection.BeginBinaryImport("COPY document FROM STDIN (FORMAT binary)");
            copy.Timeout = Timeout.InfiniteTimeSpan;
            foreach (var file in Dataset.FilesOf(Dataset.Path))
            {
                copy.StartRow();
                copy.Write(File.ReadAllText(file), NpgsqlDbType.Xml);
            }

            copy.Complete();
        }
        catch (PostgresException failure)
        {
            throw new BenchException(failure.MessageText);
        }

        return Result(Measurement.Load, Status.Ok) with
        {
            Runs = [clock.Elapsed.TotalMilliseconds],
            StoredBytes = PostgresHost.SizeOf(database),
        };
    }

    // The server can cancel xpath() only between documents. So on one large document it gets just the queries that
    // xmllint, which is the same library, has finished.
    protected override bool Accepts(Query query) =>
        Directory.Exists(Dataset.Path) || Lab.Load(Dataset, Systems.Xmllint).Measure([query])[0].Answer is not null;

    protected override IReadOnlyList<Sample> Run(IReadOnlyList<Query> queries)
    {
        using var connection = Open();
        return
        [
            .. queries.Select(query =>
            {
                var value = query.SelectsNodes ? "cardinality(xpath($1, body))" : "(xpath($1, body))[1]::text::float8";
                using var command = new NpgsqlCommand($"SELECT sum({value}) FROM document", connection);
                command.Parameters.Add(new() { Value = query.Text });
                return SqlTimer.Run(command, Lab.Options.Limit);
            }),
        ];
    }

    private NpgsqlConnection Open()
    {
        var connection = new NpgsqlConnection(database);
        connection.Open();
        return connection;
    }
}
