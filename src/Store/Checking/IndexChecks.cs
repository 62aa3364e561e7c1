using XPathSql.Catalog;
using XPathSql.Databases;

namespace XPathSql.Checking;

/// <summary>Checks the optional indexes that a store has.</summary>
internal static class IndexChecks
{
    public static async Task<List<StoreProblem>> RunAsync(
        Database database,
        StoreHeader header,
        CancellationToken cancellationToken
    ) => header.HasTextIndex ? await new TextIndexCheck(database, cancellationToken).RunAsync().ConfigureAwait(false) : [];
}
