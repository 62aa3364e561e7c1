using XPathSql.Cli.Connecting;
using XPathSql.Cli.Output;

namespace XPathSql.Cli.Databases;

/// <summary>
/// A pooler may run each transaction in a different server session, and may have only one. So no state here outlives a
/// transaction, and the clean-up connects only after the command's own connection is closed.
/// </summary>
internal sealed class PostgresTarget(ConnectionParameters parameters) : Target
{
    public override SqlDialect Dialect => SqlDialect.Postgres;

    private Connector Connector => field ??= new(parameters);

    public override async Task<Session> OpenAsync(XmlStoreOptions options, CancellationToken cancellationToken)
    {
        var connection = await Connector.OpenAsync(cancellationToken);
        return await Session.StartAsync(connection, () => XmlStore.OpenAsync(connection, options, null, cancellationToken));
    }

    public override async Task<Session> OpenForLoadAsync(XmlStoreOptions options, CancellationToken cancellationToken)
    {
        var connection = await Connector.OpenAsync(cancellationToken);
        var store = new ProvisionalStore(connection, options);
        var session = await Session.StartAsync(
            connection,
            () => store.OpenAsync(cancellationToken),
            ended => store.IsNew && !ended.HasLoaded ? DiscardAsync(store) : Task.CompletedTask
        );
        session.Renewal = store.RenewAsync;
        return session;
    }

    public override async Task<Session> OpenTemporaryAsync(XmlStoreOptions options, CancellationToken cancellationToken)
    {
        options = options with { Name = $"temporary_{Random.Shared.NextInt64():x16}" };
        var connection = await Connector.OpenAsync(cancellationToken);

        // Creation is not cancellable: a cancelled one might still commit after the clean-up has looked for the store.
        return await Session.StartAsync(
            connection,
            () => XmlStore.OpenOrCreateAsync(connection, options, null, CancellationToken.None),
            _ => DropAsync(options.Name)
        );
    }

    private async Task DropAsync(string name)
    {
        try
        {
            await using var connection = await Connector.OpenAsync(default);
            if (await Session.FindStoreAsync(connection, name, default) is { } store)
                await store.DropAsync();
        }
        catch (Exception error) when (Failure.IsExpected(error))
        {
            Messages.Warning($"the temporary store is left ({error.Message}); remove it with 'xpathsql drop --store {name}'");
        }
    }

    private async Task DiscardAsync(ProvisionalStore store)
    {
        try
        {
            await using var connection = await Connector.OpenAsync(default);
            await store.DropIfEmptyAsync(connection);
        }
        catch (Exception error) when (Failure.IsExpected(error))
        {
            // Either another load is writing to the store, or the error that stopped this load persists and is reported.
        }
    }
}
