using Microsoft.Data.Sqlite;

namespace XPathSql.Cli.Databases;

internal sealed class SqliteTarget(string path) : Target
{
    private readonly string fullPath = Path.GetFullPath(path);

    public override SqlDialect Dialect => SqlDialect.Sqlite;

    public override bool IsKnownMissing => !Exists;

    private bool Exists => File.Exists(fullPath);

    public override Task<Session> OpenAsync(XmlStoreOptions options, CancellationToken cancellationToken)
    {
        if (!Exists)
            throw CommandException.Failed(
                $"there is no database file {path}; create it with 'xpathsql load', or name another with --db"
            );

        // The first reader after a crash must roll the journal back, so it needs write access. SQLite opens a file
        // read-only by itself if it has none.
        var connection = SqliteFile.Connect(fullPath, SqliteOpenMode.ReadWrite);
        return Session.StartAsync(connection, OpenStoreAsync);

        Task<XmlStore> OpenStoreAsync()
        {
            connection.Run(SqliteTuning.ForQueries, cancellationToken);
            return XmlStore.OpenAsync(connection, options, null, cancellationToken);
        }
    }

    public override Task<Session> OpenTemporaryAsync(XmlStoreOptions options, CancellationToken cancellationToken)
    {
        var connection = SqliteFile.Connect("", SqliteOpenMode.ReadWriteCreate);
        return Session.StartAsync(connection, CreateStoreAsync);

        Task<XmlStore> CreateStoreAsync()
        {
            const string ForScratchFile = "PRAGMA synchronous = OFF; PRAGMA cache_size = -32768";
            connection.Run($"{SqliteTuning.ForNewFiles}; {ForScratchFile}", cancellationToken);
            return XmlStore.OpenOrCreateAsync(connection, options, null, cancellationToken);
        }
    }

    public override Task<Session> OpenForLoadAsync(XmlStoreOptions options, CancellationToken cancellationToken)
    {
        if (Directory.Exists(fullPath) || !Directory.Exists(Path.GetDirectoryName(fullPath)))
            throw CommandException.Failed($"cannot create the database {path}: it is a folder, or its folder does not exist");
        var (newFile, newStore, isOwnFile) = (!Exists, !Exists, false);
        var lease = LoadLease.Share(fullPath);
        var connection = SqliteFile.Connect(fullPath, SqliteOpenMode.ReadWriteCreate);
        return Session.StartAsync(connection, OpenAsync, CleanUpAsync);

        async Task<XmlStore> OpenAsync()
        {
            if (new FileInfo(fullPath).Length == 0)
                SqliteJournal.MarkNewFile(connection, cancellationToken);
            newStore = await Session.FindStoreAsync(connection, options.Name, cancellationToken) is null;
            var store = await XmlStore.OpenOrCreateAsync(connection, options, null, cancellationToken);
            isOwnFile = SqliteJournal.BeginLoad(connection, cancellationToken);
            return store;
        }

        async Task CleanUpAsync(Session session)
        {
            lease?.Dispose();

            // If the file was deleted during the load, the load has failed, and that error is the one to report.
            if (!Exists)
                return;
            if (isOwnFile)
                SqliteJournal.EndLoad(fullPath);
            if (newStore && !session.HasLoaded)
                await DiscardAsync(options.Name, newFile);
        }
    }

    private async Task DiscardAsync(string store, bool newFile)
    {
        using var exclusive = LoadLease.TryTakeExclusive(fullPath);
        if (exclusive is null)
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
