using XPathSql.Catalog;
using XPathSql.Databases;
using XPathSql.Querying;

namespace XPathSql.Sessions;

/// <summary>
/// A shared store's cached header and plans, which let a call start without reading them. They may be out of date. Each statement
/// checks the store's generation, and so detects that.
/// </summary>
internal sealed class StoreCache(bool creates)
{
    private volatile Known? known;

    public async ValueTask<StoreSession> OpenAsync(Database database, CancellationToken cancellationToken)
    {
        if (known is var (header, plans))
            return new(database, header, plans);
        var session = await StoreSession.OpenAsync(database, creates, cancellationToken).ConfigureAwait(false);

        // Nothing is cached inside the caller's transaction, since a rollback could remove a store that was created in it.
        if (await database.With(cancellationToken).ReadAsync(() => Task.FromResult(database.HasSnapshot)).ConfigureAwait(false))
            known = new(session.Header, null);
        return session;
    }

    public void Update(StoreSession session, bool mayBeStale)
    {
        if (mayBeStale)
            Forget();
        else if (known is not null && session.Queries.Catalog.Shareable is { } plans && plans != session.FirstPlans)
            known = new(plans.Header, plans);
    }

    public void Forget() => known = null;

    private sealed record Known(StoreHeader Header, PlanCache? Plans);
}
