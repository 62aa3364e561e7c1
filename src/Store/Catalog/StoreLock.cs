using XPathSql.Databases;
using XPathSql.Schemas;

namespace XPathSql.Catalog;

/// <summary>
/// The one lock that orders writers: the store's row, held to the end of the transaction. Names, paths, counts and the
/// list of documents change only under it.
/// </summary>
internal sealed class StoreLock
{
    private readonly Database database;

    private StoreLock(Database database, StoreHeader header) => (this.database, Header) = (database, header);

    public StoreHeader Header { get; }

    public bool IsHeld { get; private set; }

    public static async Task<StoreLock> BeginAsync(Database database, Schema schema, CancellationToken cancellationToken) =>
        new(database, await StoreHeader.ReadAsync(database, schema, cancellationToken).ConfigureAwait(false));

    /// <summary>
    /// An update, so that a transaction with an older snapshot fails here and does not act on a stale catalogue.
    /// </summary>
    public async Task TakeAsync(CancellationToken cancellationToken)
    {
        if (!IsHeld)
            await database.ExecuteAsync("UPDATE {store} SET generation = generation", cancellationToken).ConfigureAwait(false);
        IsHeld = true;
    }

    /// <summary>A random step, so that a generation that was seen and then rolled back does not come again.</summary>
    public static Task RaiseGenerationAsync(Database database, CancellationToken cancellationToken) =>
        database.ExecuteAsync(
            "UPDATE {store} SET generation = generation + $1",
            cancellationToken,
            Random.Shared.Next(1, 1 << 30)
        );
}
