using System.Data.Common;
using XPathSql.Databases;
using XPathSql.Querying;
using XPathSql.Translator.Sql;

namespace XPathSql.Tables;

/// <summary>
/// Writes the rows of materialized tables, and compares them with the documents. No row leaves the database. The engine's
/// catalogue must be current.
/// </summary>
internal sealed class TableContents(Database database, QueryEngine engine, TableDdl ddl, CancellationToken cancellationToken)
{
    /// <summary>The most documents that one statement is about, when it is not about all.</summary>
    public const int DocumentsEach = 10_000;

    private const string Document = TableDefinition.Document;

    /// <summary>Adds the rows of some documents, or of all.</summary>
    public async Task FillAsync(ExpressionScope scope, TableDefinition table, IReadOnlyList<long>? documents)
    {
        if (documents is null)
            await RequireLatestAsync().ConfigureAwait(false);
        List<long[]?> batches = documents is null ? [null] : [.. documents.Chunk(DocumentsEach)];
        foreach (var some in batches)
            await RunAsync(
                    table.Request(scope, some),
                    (rows, _) => $"INSERT INTO {ddl.Identifier(table.Name)} ({Columns(table)})\n{rows}"
                )
                .ConfigureAwait(false);
    }

    /// <summary>Refuses a snapshot that may lack documents, which concurrent writers have committed since it was taken.</summary>
    public async Task RequireLatestAsync()
    {
        if (
            engine.Catalog.Opened.IsConcurrent
            && await database
                .IntegerAsync($"SELECT 1 WHERE {PostgresDatabase.HasFixedSnapshot}", cancellationToken)
                .ConfigureAwait(false)
                is not null
        )
            throw new StoreException(
                "a table cannot be filled from all the documents in a REPEATABLE READ or SERIALIZABLE transaction, which may "
                    + "not see them all; use READ COMMITTED, or no transaction"
            );
    }

    /// <summary>Deletes the rows of some documents, or of all.</summary>
    public async Task ClearAsync(TableDefinition table, IReadOnlyList<long>? documents)
    {
        var conditions =
            documents?.Chunk(DocumentsEach).Select(some => $" WHERE {Document} IN ({SqlList.Integers(some)})") ?? [""];
        foreach (var condition in conditions)
            await database
                .ExecuteVerbatimAsync($"DELETE FROM {ddl.Identifier(table.Name)}{condition}", cancellationToken)
                .ConfigureAwait(false);
    }

    public async Task<long> CountAsync(TableDefinition table) =>
        (
            await database
                .QueryVerbatimAsync($"SELECT count(*) FROM {ddl.Identifier(table.Name)}", row => row.Long(0), cancellationToken)
                .ConfigureAwait(false)
        )[0];

    /// <summary>The ids of the documents whose rows are not what they should be, those that the store lacks included.</summary>
    public async Task<List<long>> CompareAsync(ExpressionScope scope, TableDefinition table)
    {
        var (name, columns) = (ddl.Identifier(table.Name), Columns(table));
        var differing = await database
            .QueryVerbatimAsync(
                $"SELECT DISTINCT {Document} FROM {name} AS t "
                    + $"WHERE NOT EXISTS (SELECT 1 FROM {database.Expand("{document}")} AS d WHERE d.id = t.{Document})",
                row => row.Long(0),
                cancellationToken
            )
            .ConfigureAwait(false);
        var numbered = string.Join(", ", Enumerable.Range(1, table.Columns.Count + 1));
        string Differences(string rows, IReadOnlyList<long> documents) =>
            $"SELECT DISTINCT {Document} FROM (SELECT {columns} FROM ("
            + $"SELECT {columns}, 1 AS {Document}_side FROM {name} WHERE {Document} IN ({SqlList.Integers(documents)})\n"
            + $"UNION ALL SELECT expected.*, -1 FROM ({rows}) AS expected) AS sides\n"
            + $"GROUP BY {numbered} HAVING sum({Document}_side) <> 0) AS uneven";

        for (
            var after = long.MinValue;
            await NextDocumentsAsync(after).ConfigureAwait(false) is [.., var last] some;
            after = last
        )
            differing.AddRange(await RunAsync(table.Request(scope, some), Differences).ConfigureAwait(false));
        return differing;
    }

    private static string Columns(TableDefinition table) =>
        string.Join(", ", table.Columns.Select(column => SqlText.Quoted(column.Name)).Append(Document));

    private Task<List<long>> NextDocumentsAsync(long after) =>
        database.QueryAsync(
            $"SELECT id FROM {{document}} WHERE id > $1 ORDER BY id LIMIT {DocumentsEach}",
            row => row.Long(0),
            cancellationToken,
            after
        );

    /// <summary>Runs a statement that is built around the request's, for the given documents, and returns its integers.</summary>
    private async Task<List<long>> RunAsync(QueryRequest request, Func<string, IReadOnlyList<long>, string> around)
    {
        var prepared = await engine.Planner.PrepareAsync(request, cancellationToken).ConfigureAwait(false);
        if (!prepared.Plan.Target.Distributed)
            return await RunAsync(prepared, request.DocumentIds ?? []).ConfigureAwait(false);

        var attempt = await Transaction.SavepointAsync(database, Access.Write).ConfigureAwait(false);
        try
        {
            var found = await RunAsync(prepared, request.DocumentIds ?? []).ConfigureAwait(false);
            await attempt.CommitAsync(cancellationToken).ConfigureAwait(false);
            return found;
        }
        catch (StoreException error) when (error.InnerException is DbException cause && PostgresErrors.IsRefusedByCitus(cause))
        {
            // Citus sends any statement that names one document to that document's shard as it is.
        }
        finally
        {
            await attempt.RollbackAsync().ConfigureAwait(false);
        }

        List<long> all = [];
        var documents =
            request.DocumentIds
            ?? await engine
                .Catalog.DocumentIdsAsync(prepared.Plan.Target, request.Selection, cancellationToken)
                .ConfigureAwait(false);
        foreach (var document in documents)
            all.AddRange(await RunAsync(prepared.For(document), [document]).ConfigureAwait(false));
        return all;

        Task<List<long>> RunAsync(PreparedQuery query, IReadOnlyList<long> documents) =>
            database.QueryAsync(
                query.Statement with
                {
                    Text = around(query.Statement.Text, documents),
                },
                row => row.Long(0),
                cancellationToken
            );
    }
}
