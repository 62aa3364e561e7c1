using XPathSql.Databases;
using XPathSql.Querying;
using XPathSql.Schemas;

namespace XPathSql.Writing;

/// <summary>How a provider knows that a query writes.</summary>
internal sealed record WriteEvidence(string Reason = "this one writes", Exception? Cause = null);

/// <summary>
/// Runs a caller's query, and refuses one that writes. A load continues after a bad document and commits in groups. So rows that
/// the query had deleted or marked as done might never be stored.
/// </summary>
internal static class ReadOnlyQuery
{
    public static Task<bool> ScanAsync(StoreSql sql, string text, Action<RowReader> scan)
    {
        var statements = CallersSql.Statements(text, sql.Dialect).FindAll(each => !CallersSql.IsBlank(each));

        // Any other statement might end the transaction, and so commit a write before it could be refused.
        foreach (var words in statements.SkipLast(1).Select(Words))
        {
            if (words is not (["SET" or "RESET" or "DECLARE", ..] or ["CREATE", "TEMP" or "TEMPORARY", ..]))
                throw Refusal($"more follows the semicolon after {words[0]}");
        }

        var query = statements.LastOrDefault() ?? [];
        var first = Words(query).FirstOrDefault();
        if (first is not ("SELECT" or "WITH" or "VALUES" or "TABLE" or "EXECUTE" or "FETCH" or "CALL" or "("))
            throw Refusal($"this begins with {first ?? "nothing"}");

        // The savepoint is released and not rolled back, so that the caller's transaction keeps the locks that the query took.
        return sql.TryAsync(async () =>
            await sql.Services<ILoadServices>().ScanWatchingAsync(sql, text, string.Concat(query), scan).ConfigureAwait(false)
                is var (reason, cause)
                ? throw Refusal(reason, cause)
                : true
        );
    }

    private static List<string> Words(List<string> tokens) =>
        [.. tokens.Where(token => !string.IsNullOrWhiteSpace(token)).Take(2).Select(word => word.ToUpperInvariant())];

    private static StoreException Refusal(string reason, Exception? cause = null) =>
        new(
            $"the SQL must be a query that only reads, but {reason}. Nothing was changed or loaded; "
                + "select the rows, and delete or mark them once their documents are stored",
            cause
        );
}
