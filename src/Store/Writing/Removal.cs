using XPathSql.Catalog;
using XPathSql.Databases;
using XPathSql.Schemas;
using XPathSql.Storage;

namespace XPathSql.Writing;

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
                var found = await documents.LockAsync(names, storeLock, mustExist: true, cancellationToken).ConfigureAwait(false);

                List<long> ids = [.. found.Values.Select(each => each.Id)];
                await TableUpkeep.BeforeRemovalAsync(database, storeLock.Header, ids, cancellationToken).ConfigureAwait(false);
                var counts = new PathCounts();
                await documents.RemoveAsync(found.Values, counts, cancellationToken).ConfigureAwait(false);
                await counts.SaveAsync(database, storeLock, [], cancellationToken).ConfigureAwait(false);
                await new TableUpkeep(database, storeLock, new([], ids), [], cancellationToken).RunAsync().ConfigureAwait(false);
            },
            cancellationToken
        );
}
