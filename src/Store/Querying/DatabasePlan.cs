using System.Data.Common;
using XPathSql.Databases;
using XPathSql.Providers.Postgres;
using XPathSql.Providers.Sqlite;

namespace XPathSql.Querying;

/// <summary>Asks the database how it would run a statement.</summary>
internal static class DatabasePlan
{
    public static async Task<List<string>> ReadAsync(
        Database database,
        SqlTranslation translation,
        bool distributed,
        CancellationToken cancellationToken
    )
    {
        var embedded = database is SqliteDatabase;
        var statement = new Statement(
            (embedded ? "EXPLAIN QUERY PLAN " : "EXPLAIN (COSTS OFF) ") + translation.Text,
            translation.Parameters
        )
        {
            Distributed = distributed,
        };
        Transaction? transaction = null;
        try
        {
            transaction = await database.BeginAsync(Access.Read, cancellationToken).ConfigureAwait(false);
            var rows = database.Rows(statement, transaction, cancellationToken);
            await using var closing = rows.ConfigureAwait(false);
            List<string> lines = [];
            var depths = new Dictionary<long, int> { [0] = -1 };
            while (await rows.ReadAsync().ConfigureAwait(false))
            {
                var reader = rows.Row;

                // SQLite gives a tree as rows of id, parent, unused and text.
                var depth = embedded ? depths[reader.Long(0)] = depths.GetValueOrDefault(reader.Long(1)) + 1 : 0;
                lines.Add(new string(' ', 2 * depth) + reader.GetString(embedded ? 3 : 0));
            }

            return lines;
        }
        catch (DbException error) when (distributed && PostgresErrors.IsRefusedByCitus(error))
        {
            return ["Citus cannot run this statement across shards, so a query sends it to each document's shard in turn."];
        }
        catch (DbException error)
        {
            throw database.Translate(error, cancellationToken);
        }
        finally
        {
            if (transaction is not null)
                await transaction.RollbackAsync().ConfigureAwait(false);
        }
    }
}
