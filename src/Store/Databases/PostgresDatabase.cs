using System.Data;
using System.Data.Common;
using Npgsql;
using XPathSql.Schemas;

namespace XPathSql.Databases;

internal sealed class PostgresDatabase : Database
{
    private readonly NpgsqlConnection connection;

    public PostgresDatabase(NpgsqlConnection connection, string store)
        : base(connection, store)
    {
        this.connection = connection;
        if (connection.PostgresParameters.GetValueOrDefault("server_encoding") is { } encoding and not "UTF8")
        {
            throw new StoreException(
                $"the database's encoding is {encoding}, and a store needs UTF8; use a database created with ENCODING 'UTF8'"
            );
        }
    }

    public override DatabaseKind Kind => DatabaseKind.Postgres;

    public override async Task<bool> InTransactionAsync()
    {
        if (await TryBeginAsync(IsolationLevel.ReadCommitted).ConfigureAwait(false) is not { } probe)
            return true;
        await probe.DisposeAsync().ConfigureAwait(false);
        return false;
    }

    public override async Task<Transaction> BeginAsync(bool write, CancellationToken cancellationToken)
    {
        // A writer must see what was committed while it waited for the store's lock.
        var isolation = write ? IsolationLevel.ReadCommitted : IsolationLevel.RepeatableRead;
        if (await TryBeginAsync(isolation).ConfigureAwait(false) is not { } own)
            return await Transaction.SavepointAsync(this).ConfigureAwait(false);
        return new(
            isOwn: true,
            async _ =>
            {
                // Never cancelled: its outcome would be unknown.
                await own.CommitAsync(CancellationToken.None).ConfigureAwait(false);
                await own.DisposeAsync().ConfigureAwait(false);
            },
            () => own.DisposeAsync().AsTask()
        );
    }

    /// <summary>
    /// Reads pg_class itself: the cache behind to_regclass can miss a table that another session has just made.
    /// </summary>
    public override Task<List<string>> FindObjectsAsync(string[] names, CancellationToken cancellationToken) =>
        QueryAsync(
            "SELECT relname::text FROM pg_catalog.pg_class WHERE relname = ANY($1::name[]) AND pg_catalog.pg_table_is_visible(oid)",
            row => row.GetString(0),
            cancellationToken,
            [names]
        );

    public override Task<List<long>> ReserveDocumentIdsAsync(int count, CancellationToken cancellationToken) =>
        QueryAsync(
            "SELECT nextval($1::regclass) FROM generate_series(1, $2)",
            row => row.GetInt64(0),
            cancellationToken,
            Expand("{document_seq}"),
            count
        );

    public override RowWriter CreateWriter(Schema schema) => new PostgresRowWriter(this, connection, schema);

    /// <summary>The settings that decide which tables a session sees and what it may do with them.</summary>
    public Task<List<(string Name, string Value)>> SessionSettingsAsync(CancellationToken cancellationToken) =>
        QueryAsync(
            "SELECT name, current_setting(name) FROM unnest(ARRAY['role', 'search_path']) AS name",
            row => (row.GetString(0), row.GetString(1)),
            cancellationToken
        );

    /// <summary>A further connection to the same store, which the caller must dispose.</summary>
    public async Task<PostgresDatabase> ConnectAgainAsync(
        IEnumerable<(string Name, string Value)> settings,
        CancellationToken cancellationToken
    )
    {
        var other = (NpgsqlConnection)((ICloneable)connection).Clone();
        try
        {
            await other.OpenAsync(cancellationToken).ConfigureAwait(false);
            var database = new PostgresDatabase(other, Store);
            foreach (var (name, value) in settings)
            {
                await database
                    .ExecuteAsync("SELECT set_config($1, $2, false)", cancellationToken, name, value)
                    .ConfigureAwait(false);
            }
            return database;
        }
        catch (Exception error)
        {
            await other.DisposeAsync().ConfigureAwait(false);
            if (error is DbException failure)
                throw Translate(failure, cancellationToken);
            throw;
        }
    }

    protected override string Explain(DbException error) =>
        error switch
        {
            PostgresException { SqlState: PostgresErrorCodes.SerializationFailure } =>
                "another connection changed the store after this transaction began; roll it back and try again",
            PostgresException { SqlState: PostgresErrorCodes.InFailedSqlTransaction } =>
                "the connection's transaction has already failed; roll it back first",
            PostgresException { SqlState: PostgresErrorCodes.DependentObjectsStillExist, Detail: { } detail } server
                when !detail.StartsWith("Detail redacted", StringComparison.Ordinal) =>
                $"PostgreSQL: {server.MessageText}: {detail}",
            PostgresException { InvariantSeverity: "FATAL" or "PANIC" } server =>
                $"PostgreSQL ended the connection: {server.MessageText}",
            PostgresException server => $"PostgreSQL: {server.MessageText}",
            NpgsqlOperationInProgressException =>
                "the connection is busy with another command; finish or dispose its result first",
            _ => $"the connection to PostgreSQL failed: {(error.InnerException ?? error).Message}",
        };

    /// <summary>
    /// Npgsql knows from the server whether a transaction is open, but tells only by refusing to begin another.
    /// </summary>
    private async Task<NpgsqlTransaction?> TryBeginAsync(IsolationLevel isolation)
    {
        try
        {
            return await connection.BeginTransactionAsync(isolation).ConfigureAwait(false);
        }
        catch (InvalidOperationException) when (connection.State.HasFlag(ConnectionState.Open))
        {
            return null;
        }
    }
}
