using System.Data.Common;
using XPathSql.Databases;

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
        var transaction = await database.BeginAsync(write: false, cancellationToken).ConfigureAwait(false);
        try
        {
            using var command = database.Command(
                (embedded ? "EXPLAIN QUERY PLAN " : PostgresExecution.Preamble(database, distributed) + "EXPLAIN (COSTS OFF) ")
                    + translation.Text
            );
            translation.AddParametersTo(command);
            using var reader = await command.ExecuteReaderAsync(cancellationToken).ConfigureAwait(false);
            List<string> lines = [];
            var depths = new Dictionary<long, int> { [0] = -1 };
            while (await reader.ReadAsync(cancellationToken).ConfigureAwait(false))
            {
                // SQLite gives a tree as rows of id, parent, unused and text.
                var depth = embedded ? depths[reader.GetInt64(0)] = depths.GetValueOrDefault(reader.GetInt64(1)) + 1 : 0;
                lines.Add(new string(' ', 2 * depth) + reader.GetString(embedded ? 3 : 0));
            }

            return lines;
        }
        catch (DbException error) when (distributed && PostgresExecution.IsRefusedByCitus(error))
        {
            return ["Citus cannot run this statement across shards, so a query sends it to each document's shard in turn."];
        }
        catch (DbException error)
        {
            throw database.Translate(error, cancellationToken);
        }
        finally
        {
            await transaction.RollbackAsync().ConfigureAwait(false);
        }
    }
}
