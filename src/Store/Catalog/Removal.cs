using XPathSql.Databases;
using XPathSql.Schemas;
using XPathSql.Tables;

namespace XPathSql.Catalog;

/// <summary>Deletes documents by name, all of them or none.</summary>
internal static class Removal
{
    public static Task RunAsync(Database database, Schema schema, List<string> names, CancellationToken cancellationToken) =>
        database.WriteAsync(
            async () =>
            {
                var storeLock = await StoreLock.BeginAsync(database, schema, cancellationToken).ConfigureAwait(false);
                await storeLock.TakeForWritingAsync(cancellationToken).ConfigureAwait(false);
                var documents = new DocumentTable(database, schema);
                Dictionary<string, StoredDocument> found = [];

                // A document that was being replaced is gone once its lock is had, and only a new statement sees its successor.
                for (var missing = names; missing.Count > 0; missing = missing.FindAll(name => !found.ContainsKey(name)))
                {
                    var seen = await documents.FindAsync(missing, cancellationToken).ConfigureAwait(false);
                    if (missing.Find(name => !seen.ContainsKey(name)) is { } absent)
                        throw DocumentException.NotFound(absent);
                    var held = storeLock.IsHeld
                        ? seen
                        : await documents.FindAsync(missing, cancellationToken, locks: true).ConfigureAwait(false);
                    foreach (var (name, document) in held)
                        found[name] = document;
                    if (
                        held.Count == 0
                        && (await documents.FindAsync(missing, cancellationToken).ConfigureAwait(false))
                            .Values.Intersect(seen.Values)
                            .Any()
                    )
                        throw DocumentTable.Undeletable();
                }

                var counts = new PathCounts();
                await documents.RemoveAsync(found.Values, counts, cancellationToken).ConfigureAwait(false);
                await counts.SaveAsync(database, storeLock, [], cancellationToken).ConfigureAwait(false);
                await TableUpkeep
                    .RunAsync(database, storeLock, [], [.. found.Values.Select(each => each.Id)], [], cancellationToken)
                    .ConfigureAwait(false);
            },
            cancellationToken
        );
}
