using XPathSql.Admin;
using XPathSql.Databases;
using XPathSql.Providers.Postgres;
using XPathSql.Schemas;
using XPathSql.Translator;
using XPathSql.Views;

namespace XPathSql.Catalog;

/// <summary>The versions of the stored format, and the way from an older one to the newest.</summary>
internal static class StoreFormat
{
    public const int Newest = 3;

    /// <summary>The end of a message about something that an older format lacks.</summary>
    public static string HowToGet(int format, string store) =>
        $"this needs a store of format {format}, so run "
        + (store == "xml" ? ApiName.Of("XmlStore.UpgradeAsync") : ApiName.Of("XmlStore.UpgradeAsync on the store {0}", store));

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
                    await RequireFreeNamesAsync(database, header, cancellationToken).ConfigureAwait(false);
                    await (
                        database is PostgresDatabase server
                            ? AddObjectsAsync(server, header, cancellationToken)
                            : RunStepsAsync(database, header, cancellationToken)
                    ).ConfigureAwait(false);
                    await database
                        .ExecuteAsync($"UPDATE {{store}} SET format = {Newest}", cancellationToken)
                        .ConfigureAwait(false);
                    await StoreLock.RaiseGenerationAsync(database, cancellationToken).ConfigureAwait(false);
                    return new(header.Format, Newest)
                    {
                        Warnings = await FollowUpsAsync(database, header, cancellationToken).ConfigureAwait(false),
                    };
                },
                cancellationToken
            )
            .ConfigureAwait(false);
    }

    private static IEnumerable<DdlStatement> Steps(Database database, StoreHeader header) =>
        header.Schema.Definition(database.Kind).Where(statement => statement.Format > header.Format && header.Has(statement));

    private static IEnumerable<string> NewTables(Database database, StoreHeader header) =>
        Steps(database, header).Where(step => step.Creates == "TABLE").Select(step => step.Name);

    /// <summary>
    /// A subscriber that was upgraded gets the old format's number back with its publisher's next load. It has the new tables
    /// already, and also a column that came with them.
    /// </summary>
    private static async Task RequireFreeNamesAsync(Database database, StoreHeader header, CancellationToken cancellationToken)
    {
        const string wasUpgraded = "SELECT 1 FROM pg_catalog.pg_attribute WHERE attrelid = $1::regclass AND attname = 'old_keys'";
        string[] names = [.. NewTables(database, header).Select(table => $"{database.Store}_{table}")];
        if (
            await database.FindObjectsAsync(names, cancellationToken).ConfigureAwait(false) is [var taken, ..]
            && (
                database.Kind == DatabaseKind.Sqlite
                || await database.IntegerAsync(wasUpgraded, cancellationToken, database.Expand("{view}")).ConfigureAwait(false)
                    is null
            )
        )
            throw new StoreException($"the new format needs the name '{taken}', which another object has; rename that first")
            {
                Code = ErrorCode.NameTaken,
            };
    }

    /// <summary>What only the user can do, after an upgrade from the header's format.</summary>
    private static async Task<List<string>> FollowUpsAsync(
        Database database,
        StoreHeader header,
        CancellationToken cancellationToken
    )
    {
        var views = await ViewCatalog.For(database, header).MarkOldKeysAsync(cancellationToken).ConfigureAwait(false);
        var warnings = views.ConvertAll(view =>
            $"the view '{view}' works out generate-id() the old way; make it again, so that nodes keep their keys through changes"
        );
        const string published =
            "SELECT 1 FROM pg_catalog.pg_publication_tables JOIN pg_catalog.pg_class ON relname = tablename "
            + "WHERE oid = $1::regclass AND relnamespace::regnamespace::text = quote_ident(schemaname)";
        if (
            database.Kind == DatabaseKind.Postgres
            && await database.IntegerAsync(published, cancellationToken, database.Expand("{node}")).ConfigureAwait(false)
                is not null
        )
            warnings.AddRange(
                NewTables(database, header)
                    .Select(table =>
                        $"the store is published and has the new table {database.Store}_{table}; add it to each publication that "
                        + $"lists its tables, and on each subscriber, once that is upgraded, run: {TableDdl.Resubscribing}"
                    )
            );
        return warnings;
    }

    private static async Task RunStepsAsync(Database database, StoreHeader header, CancellationToken cancellationToken)
    {
        foreach (var step in Steps(database, header))
            await database.ExecuteAsync(step.Sql, cancellationToken).ConfigureAwait(false);
    }

    /// <summary>New objects go beside the store's and to its owner, whoever upgrades it and with whatever search path.</summary>
    private static async Task AddObjectsAsync(PostgresDatabase database, StoreHeader header, CancellationToken cancellationToken)
    {
        var home = await StoreHome.FindAsync(database, cancellationToken).ConfigureAwait(false);
        var searchPath = await database.SetLocalAsync("search_path", home.Schema, cancellationToken).ConfigureAwait(false);
        var mode = header.Distributed
            ? await Distribution.UseOneConnectionAsync(database, cancellationToken).ConfigureAwait(false)
            : null;

        await RunStepsAsync(database, header, cancellationToken).ConfigureAwait(false);
        foreach (var routine in Steps(database, header).Where(step => step.IsRoutine))
            await database
                .ExecuteVerbatimAsync(
                    $"ALTER {routine.Creates} {database.Expand(routine.Signature)} OWNER TO {home.Owner}",
                    cancellationToken
                )
                .ConfigureAwait(false);
        foreach (var table in NewTables(database, header))
        {
            await home.AdoptAsync(database, table, cancellationToken).ConfigureAwait(false);
            if (header.Distributed)
                await Distribution.ShardAsync(database, table, cancellationToken).ConfigureAwait(false);
        }
        if (header.Format < PostgresViews.FormatWithSchemas)
            await PostgresViews.RecordSchemasAsync(database, cancellationToken).ConfigureAwait(false);

        if (mode is not null)
            await database.SetLocalAsync(Distribution.ModifyMode, mode, cancellationToken).ConfigureAwait(false);
        await database.SetLocalAsync("search_path", searchPath, cancellationToken).ConfigureAwait(false);
    }
}
