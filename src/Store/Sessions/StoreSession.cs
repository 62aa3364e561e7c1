using XPathSql.Catalog;
using XPathSql.Databases;
using XPathSql.Querying;
using XPathSql.Schemas;

namespace XPathSql.Sessions;

/// <summary>A store on one open connection.</summary>
internal sealed class StoreSession
{
    /// <summary>The addresses at which a store has been found, and so most likely is still.</summary>
    private static readonly RecentlyUsed<bool> Seen = new(256);

    public StoreSession(Database database, StoreHeader header, PlanCache? plans = null)
    {
        StoreDefinition.Verify(header, database.Options);
        (Database, Queries, FirstPlans) = (database, new(database, header, plans), plans);
    }

    public Database Database { get; }

    public QueryEngine Queries { get; }

    public StoreHeader Header => Queries.Catalog.Opened;

    public Schema Schema => Header.Schema;

    /// <summary>The plans that it was given to start with.</summary>
    public PlanCache? FirstPlans { get; }

    public static async Task<StoreSession> OpenAsync(Database database, bool create, CancellationToken cancellationToken)
    {
        var address = database.Address;
        var header =
            Seen.TryGet(address, out var isThere) && isThere
                ? await StoreHeader.TryReadAsync(database, cancellationToken).ConfigureAwait(false)
                : null;
        if (header is not null)
            return new(database, header);

        header = await database
            .ReadAsync(() => StoreHeader.FindAsync(database, cancellationToken), cancellationToken)
            .ConfigureAwait(false);
        if (header is null && create)
            header = await StoreDefinition.CreateAsync(database, database.Options, cancellationToken).ConfigureAwait(false);
        Seen.Set(address, header is not null);
        return new(database, header ?? throw new StoreNotFoundException(database.Store));
    }
}
