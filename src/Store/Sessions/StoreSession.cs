using System.Data.Common;
using XPathSql.Admin;
using XPathSql.Catalog;
using XPathSql.Databases;
using XPathSql.Querying;
using XPathSql.Schemas;

namespace XPathSql.Sessions;

/// <summary>A store on one open connection.</summary>
internal sealed class StoreSession
{
    /// <summary>Whether a store was found at each address. If so, it is most likely still there.</summary>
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

    /// <summary>The plans that the session started with.</summary>
    public PlanCache? FirstPlans { get; }

    public static async Task<StoreSession> OpenAsync(Database database, bool create, CancellationToken cancellationToken)
    {
        var (address, sql) = (database.Address, database.With(cancellationToken));
        var header =
            Seen.TryGet(address, out var isThere) && isThere ? await StoreHeader.TryReadAsync(sql).ConfigureAwait(false) : null;
        if (header is not null)
            return new(database, header);

        header = await sql.ReadAsync(() => StoreHeader.FindAsync(sql)).ConfigureAwait(false);
        if (header is null && create)
            header = await StoreDefinition.CreateAsync(sql, database.Options).ConfigureAwait(false);
        Seen.Set(address, header is not null);
        return new(database, header ?? throw new StoreNotFoundException(database.Store));
    }

    /// <summary>The error to report for a failed call. If the store has been dropped, the error says that instead.</summary>
    public async Task<Exception> ExplainAsync(Exception error)
    {
        if (error is not StoreException { InnerException: DbException cause } || !Database.Is(cause, Failure.MissingObject))
            return error;
        try
        {
            var sql = Database.With(CancellationToken.None);
            var found = await sql.ReadAsync(() => sql.FindObjectsAsync([sql.NameOf("store")])).ConfigureAwait(false);
            return found is [] ? new StoreNotFoundException(Database.Store, cause) : error;
        }
        catch (StoreException)
        {
            return error;
        }
    }
}
