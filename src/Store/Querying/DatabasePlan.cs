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
        Statement statement = new(database.ExplainPrefix + translation.Text, translation.Parameters)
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
            for (var lineOf = database.PlanLines(); await rows.ReadAsync().ConfigureAwait(false);)
                lines.Add(lineOf(rows.Row));

            return lines;
        }
        catch (DbException error) when (distributed && database.Is(error, Failure.NotShardable))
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
