using Microsoft.Data.Sqlite;

namespace XPathSql.Cli.Databases;

internal sealed class SqliteTarget(string path) : Target
{
    private readonly string fullPath = Path.GetFullPath(path);

    public override SqlDialect Dialect => SqlDialect.Sqlite;

    public bool Exists => File.Exists(fullPath);

    public override Task<Session> OpenAsync(XmlStoreOptions options, CancellationToken cancellationToken)
    {
        if (!Exists)
            throw CommandException.Failed(
                $"there is no database file {path}; create it with 'xpathsql load', or name another with --db"
            );

        // Not read-only: the first reader after a crash has to roll the journal back. SQLite falls back by itself.
        var connection = SqliteFile.Connect(fullPath, SqliteOpenMode.ReadWrite);
        return Session.StartAsync(
            connection,
            () =>
            {
                connection.Run(SqliteTuning.ForQueries, cancellationToken);
                return XmlStore.OpenAsync(connection, options, null, cancellationToken);
            }
        );
    }

    public override Task<Session> OpenTemporaryAsync(XmlStoreOptions options, CancellationToken cancellationToken)
    {
        var connection = SqliteFile.Connect("", SqliteOpenMode.ReadWriteCreate);
        return Session.StartAsync(
            connection,
            () =>
            {
                connection.Run(
                    $"{SqliteTuning.ForNewFiles}; PRAGMA synchronous = OFF; PRAGMA cache_size = -32768",
                    cancellationToken
                );
                return XmlStore.OpenOrCreateAsync(connection, options, null, cancellationToken);
            }
        );
    }

    public override Task<Session> OpenForLoadAsync(XmlStoreOptions options, CancellationToken cancellationToken)
    {
        if (Directory.Exists(fullPath) || !Directory.Exists(Path.GetDirectoryName(fullPath)))
            throw CommandException.Failed($"cannot create the database {path}: it is a folder, or its folder does not exist");
        var (newFile, newStore, ours) = (!Exists, !Exists, false);
        var lease = LoadLease.Share(fullPath);
        var connection = SqliteFile.Connect(fullPath, SqliteOpenMode.ReadWriteCreate);
        return Session.StartAsync(connection, OpenAsync, TidyAsync);

        async Task<XmlStore> OpenAsync()
        {
            if (new FileInfo(fullPath).Length == 0)
                SqliteJournal.MarkNewFile(connection, cancellationToken);
            newStore = await Session.FindStoreAsync(connection, options.Name, cancellationToken) is null;
            var store = await XmlStore.OpenOrCreateAsync(connection, options, null, cancellationToken);
            ours = SqliteJournal.BeginLoad(connection, cancellationToken);
            return store;
        }

        async Task TidyAsync(Session session)
        {
            lease?.Dispose();

            // A file that was deleted under the load has failed it, and that is the error to report.
            if (!Exists)
                return;
            if (ours)
                SqliteJournal.EndLoad(fullPath);
            if (newStore && !session.HasLoaded)
                await DiscardAsync(options.Name, newFile);
        }
    }

    private async Task DiscardAsync(string store, bool newFile)
    {
        using var alone = LoadLease.TryTakeAlone(fullPath);
        if (alone is null)
            return;
        try
        {
            using var connection = SqliteFile.Connect(fullPath, SqliteOpenMode.ReadWrite);
            await Session.DropIfEmptyAsync(connection, store);
            if (newFile && connection.Value<long>("SELECT count(*) FROM sqlite_master WHERE name <> 'sqlite_sequence'") == 0)
                File.Delete(fullPath);
        }
        catch (Exception error) when (Failure.IsExpected(error))
        {
            // What stopped the load is the error to report, and an empty store does no harm.
        }
    }
}
