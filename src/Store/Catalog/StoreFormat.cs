using XPathSql.Databases;
using XPathSql.Schemas;

namespace XPathSql.Catalog;

/// <summary>The versions of the stored format, and the way from an older one to the newest.</summary>
internal static class StoreFormat
{
    public const int Newest = 2;

    /// <summary>The end of a message about something that an older format lacks.</summary>
    public static string HowToGet(int format, string store) =>
        $"this needs a store of format {format}, so run XmlStore.UpgradeAsync" + (store == "xml" ? "" : $" on the store {store}");

    public static async Task<StoreUpgrade> UpgradeAsync(Database database, CancellationToken cancellationToken)
    {
        // An application may call this at every start, so a store that needs nothing is only read.
        var seen = await database
            .ReadAsync(() => StoreHeader.ReadAsync(database, cancellationToken), cancellationToken)
            .ConfigureAwait(false);
        if (seen.Format == Newest)
            return new(Newest, Newest);

        return await database
            .WriteAsync<StoreUpgrade>(
                async _ =>
                {
                    var header = await StoreDefinition.LockAsync(database, cancellationToken).ConfigureAwait(false);
                    if (header.Format == Newest)
                        return new(Newest, Newest);
                    await (
                        database is PostgresDatabase server
                            ? AddObjectsAsync(server, header, cancellationToken)
                            : RunStepsAsync(database, header, cancellationToken)
                    ).ConfigureAwait(false);
                    await database
                        .ExecuteAsync($"UPDATE {{store}} SET format = {Newest}", cancellationToken)
                        .ConfigureAwait(false);
                    await StoreLock.RaiseGenerationAsync(database, cancellationToken).ConfigureAwait(false);
                    return new(header.Format, Newest);
                },
                cancellationToken
            )
            .ConfigureAwait(false);
    }

    private static IEnumerable<DdlStatement> Steps(Database database, StoreHeader header) =>
        header.Schema.Definition(database.Kind).Where(statement => statement.Format > header.Format && header.Has(statement));

    private static async Task RunStepsAsync(Database database, StoreHeader header, CancellationToken cancellationToken)
    {
        foreach (var step in Steps(database, header))
            await database.ExecuteAsync(step.Sql, cancellationToken).ConfigureAwait(false);
    }

    /// <summary>New objects go beside the store's and to its owner, whoever upgrades it and with whatever search path.</summary>
    private static async Task AddObjectsAsync(PostgresDatabase database, StoreHeader header, CancellationToken cancellationToken)
    {
        var (home, owner) = await StoreHome.FindAsync(database, cancellationToken).ConfigureAwait(false);
        var searchPath = await database.SetLocalAsync("search_path", home, cancellationToken).ConfigureAwait(false);
        var mode = header.Distributed
            ? await Distribution.UseOneConnectionAsync(database, cancellationToken).ConfigureAwait(false)
            : null;

        await RunStepsAsync(database, header, cancellationToken).ConfigureAwait(false);
        foreach (var routine in Steps(database, header).Where(step => step.IsRoutine))
            await database
                .ExecuteVerbatimAsync(
                    $"ALTER {routine.Creates} {database.Expand(routine.Signature)} OWNER TO {owner}",
                    cancellationToken
                )
                .ConfigureAwait(false);
        if (header.Format < PostgresViews.FormatWithSchemas)
            await PostgresViews.RecordSchemasAsync(database, cancellationToken).ConfigureAwait(false);

        if (mode is not null)
            await database.SetLocalAsync(Distribution.ModifyMode, mode, cancellationToken).ConfigureAwait(false);
        await database.SetLocalAsync("search_path", searchPath, cancellationToken).ConfigureAwait(false);
    }
}
