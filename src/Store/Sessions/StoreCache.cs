using XPathSql.Catalog;
using XPathSql.Databases;
using XPathSql.Querying;

namespace XPathSql.Sessions;

/// <summary>
/// What a shared store knows of its database, so that a call starts without asking. Any of it may be out of date, which each
/// statement's guard on the generation finds out.
/// </summary>
internal sealed class StoreCache(bool creates)
{
    private volatile Known? known;

    public async ValueTask<StoreSession> OpenAsync(Database database, CancellationToken cancellationToken)
    {
        if (known is var (header, plans))
            return new(database, header, plans);
        var session = await StoreSession.OpenAsync(database, creates, cancellationToken).ConfigureAwait(false);

        // A store that was made in the caller's transaction may go with it.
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
