using System.Data;
using System.Data.Common;
using Npgsql;
using XPathSql.Catalog;
using XPathSql.Databases;
using XPathSql.Schemas;
using XPathSql.Storage;
using XPathSql.Translator.Sql;

namespace XPathSql.Providers.Postgres;

internal sealed class PostgresDatabase(NpgsqlConnection connection, XmlStoreOptions options) : Database(connection, options)
{
    /// <summary>The condition that the transaction does not see what others commit after its first statement.</summary>
    public const string HasFixedSnapshot = "current_setting('transaction_isolation') IN ('repeatable read', 'serializable')";

    public override string? DatabaseSchema => Options.DatabaseSchema;

    public override DatabaseKind Kind => DatabaseKind.Postgres;

    public PostgresSettings Settings =>
        field = field?.ConnectionString == connection.ConnectionString ? field : PostgresSettings.Of(connection.ConnectionString);

    public int MajorVersion => connection.PostgreSqlVersion.Major;

    /// <summary>The timeout for a statement that starts now; 0 is none.</summary>
    public int StatementSeconds => Current?.Access == Access.Read ? Settings.CommandSeconds : 0;

    /// <summary>Set at the start of each transaction, since through a pooler no setting outlasts one safely.</summary>
    private IReadOnlyList<(string Name, string Value)> BorrowedSettings { get; init; } = [];

    public override StatementRows Rows(Statement statement, Transaction transaction, CancellationToken cancellationToken) =>
        new PostgresRows(this, connection, statement, transaction, cancellationToken);

    public override bool IsTooComplex(DbException error) => PostgresErrors.IsTooComplex(error);

    public override bool MayLackObject(DbException error) => PostgresErrors.IsMissingObject(error);

    /// <summary>
    /// Reads pg_class itself: the cache behind to_regclass can miss a table that another session has just made.
    /// </summary>
    public override Task<List<string>> FindObjectsAsync(string[] names, CancellationToken cancellationToken) =>
        QueryAsync(
            "SELECT relname::text FROM pg_catalog.pg_class "
                + $"WHERE relname = ANY(ARRAY[{SqlList.Parameters(names.Length, after: 1)}]::name[]) AND "
                + "CASE WHEN $1 = '' THEN pg_catalog.pg_table_is_visible(oid) "
                + "ELSE relnamespace IN (SELECT oid FROM pg_catalog.pg_namespace WHERE nspname::text = $1) END",
            row => row.GetString(0),
            cancellationToken,
            [DatabaseSchema ?? "", .. names]
        );

    /// <summary>The driver sends BEGIN with the statement, so with COMMIT after it there is one round trip.</summary>
    public override Task<List<T>> QueryAloneAsync<T>(
        string template,
        Func<DbDataReader, T> read,
        CancellationToken cancellationToken
    ) =>
        ReadAsync(
            async () =>
            {
                if (Current is not { IsOwn: true } own)
                    return await QueryAsync(template, read, cancellationToken).ConfigureAwait(false);
                var rows = await QueryAsync($"{template}; COMMIT", read, cancellationToken).ConfigureAwait(false);
                await own.RollbackAsync().ConfigureAwait(false);
                return rows;
            },
            cancellationToken
        );

    public override async Task InOwnSchemaAsync(Func<Task> work, CancellationToken cancellationToken)
    {
        var before = DatabaseSchema is null
            ? null
            : await SetLocalAsync("search_path", SqlText.Quoted(DatabaseSchema), cancellationToken).ConfigureAwait(false);
        await work().ConfigureAwait(false);
        if (before is not null)
            await SetLocalAsync("search_path", before, cancellationToken).ConfigureAwait(false);
    }

    public override Task<List<long>> ReserveDocumentIdsAsync(int count, CancellationToken cancellationToken) =>
        QueryAsync(
            "SELECT nextval($1::regclass) FROM generate_series(1, $2)",
            row => row.Long(0),
            cancellationToken,
            Expand("{document_seq}"),
            count
        );

    public override RowWriter CreateWriter(StoreHeader header) => new PostgresRowWriter(this, connection, header);

    public override async Task<List<string>> UnderPolicyAsync(string[] tables, CancellationToken cancellationToken)
    {
        var active = await QueryAsync(
                $"SELECT {string.Join(", ", tables.Select((_, index) => $"row_security_active(${index + 1})"))}",
                row => tables.Where((_, index) => row.GetBoolean(index)).ToList(),
                cancellationToken,
                [.. tables.Select(table => Expand($"{{{table}}}"))]
            )
            .ConfigureAwait(false);
        return active[0];
    }

    public override async Task<T> WithPlannerSettingsAsync<T>(
        Func<Task<T>> work,
        bool distributed,
        CancellationToken cancellationToken
    )
    {
        var wanted = PostgresRows.Settings(distributed);
        var before = await QueryVerbatimAsync(
                $"SELECT name, current_setting(name) FROM unnest(ARRAY[{SqlList.Parameters(wanted.Length)}]) name",
                row => (row.GetString(0), row.GetString(1)),
                cancellationToken,
                [.. wanted.Select(setting => setting.Name)]
            )
            .ConfigureAwait(false);
        await SetAsync(wanted).ConfigureAwait(false);
        var result = await work().ConfigureAwait(false);
        await SetAsync(before.AsEnumerable().Reverse()).ConfigureAwait(false);
        return result;

        Task SetAsync(IEnumerable<(string, string)> settings) =>
            ExecuteVerbatimAsync(string.Join("; ", settings.Select(PostgresRows.Set)), cancellationToken);
    }

    /// <summary>Gives the indexes that this transaction builds enough memory to sort in.</summary>
    public Task AllowIndexMemoryAsync(CancellationToken cancellationToken) =>
        ExecuteAsync(
            "SELECT set_config('maintenance_work_mem', '256MB', true) "
                + "WHERE pg_size_bytes(current_setting('maintenance_work_mem')) < pg_size_bytes('256MB')",
            cancellationToken
        );

    /// <summary>Changes a setting until the transaction ends, and returns the value that it had.</summary>
    public async Task<string> SetLocalAsync(string name, string value, CancellationToken cancellationToken) =>
        (
            await QueryAsync(
                    "SELECT current_setting($1), set_config($1, $2, true)",
                    row => row.GetString(0),
                    cancellationToken,
                    name,
                    value
                )
                .ConfigureAwait(false)
        )[0];

    /// <summary>
    /// The settings that decide which tables a session sees and what it may do with them; or null where no other connection can
    /// stand in for this one, because of the caller's transaction or a policy that may read any setting.
    /// </summary>
    public Task<List<(string Name, string Value)>?> SettingsToLendAsync(CancellationToken cancellationToken) =>
        ReadAsync(
            async () =>
                Current is { IsOwn: true } && await UnderPolicyAsync(["document"], cancellationToken).ConfigureAwait(false) is []
                    ? await QueryAsync(
                            "SELECT name, current_setting(name) FROM unnest(ARRAY['role', 'search_path']) AS name",
                            row => (row.GetString(0), row.GetString(1)),
                            cancellationToken
                        )
                        .ConfigureAwait(false)
                    : null,
            cancellationToken
        );

    /// <summary>A further connection to the same store, which the caller must dispose.</summary>
    public async Task<PostgresDatabase> ConnectAgainAsync(
        IReadOnlyList<(string Name, string Value)> settings,
        CancellationToken cancellationToken
    )
    {
        var other = (NpgsqlConnection)((ICloneable)connection).Clone();
        try
        {
            await other.OpenAsync(cancellationToken).ConfigureAwait(false);
            return new(other, Options) { BorrowedSettings = settings };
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
        error.InnerException is TimeoutException && Settings.CommandSeconds > 0
            ? TimedOut(TimeSpan.FromSeconds(Settings.CommandSeconds))
            : PostgresErrors.Explain(error, Store);

    protected override ErrorCode CodeOf(DbException error) => PostgresErrors.CodeOf(error);

    protected override async Task<Transaction> OpenTransactionAsync(Access access, CancellationToken cancellationToken)
    {
        PostgresSettings.RequireSqlRewriting();

        // A writer must see what was committed while it waited for the store's lock.
        var isolation = access == Access.Write ? IsolationLevel.ReadCommitted : IsolationLevel.RepeatableRead;
        var transaction = await TryBeginAsync(isolation).ConfigureAwait(false) is { } own
            ? new(access, isOwn: true, _ => CommitAsync(own), () => own.DisposeAsync().AsTask())
            : await Transaction.SavepointAsync(this, access).ConfigureAwait(false);
        try
        {
            Settings.RequireUtf8(connection);
            foreach (var (name, value) in BorrowedSettings)
                await SetLocalAsync(name, value, cancellationToken).ConfigureAwait(false);
            return access is Access.Write or Access.Survey && Settings.CommandSeconds > 0
                ? await LimitLockWaitsAsync(transaction).ConfigureAwait(false)
                : transaction;
        }
        catch
        {
            await transaction.RollbackAsync().ConfigureAwait(false);
            throw;
        }

        // Never cancelled, since its outcome would be unknown. The driver's own commit would be, at its command timeout.
        async Task CommitAsync(NpgsqlTransaction own)
        {
            await ExecuteVerbatimAsync("COMMIT", CancellationToken.None).ConfigureAwait(false);
            await own.DisposeAsync().ConfigureAwait(false);
        }
    }

    protected override async Task<T> RunAsync<T>(
        string sql,
        object?[] values,
        Func<DbCommand, Task<T>> run,
        CancellationToken cancellationToken
    )
    {
        try
        {
            using var command = new NpgsqlCommand(sql, connection) { CommandTimeout = StatementSeconds };
            foreach (var value in values)
                command.Parameters.Add(new() { Value = value ?? DBNull.Value });
            return await run(command).ConfigureAwait(false);
        }
        catch (DbException error)
        {
            throw Translate(error, cancellationToken);
        }
    }

    /// <summary>A load or a check may rightly take longer than any command timeout, so only its waits are limited.</summary>
    private async Task<Transaction> LimitLockWaitsAsync(Transaction transaction)
    {
        // Unlike a SELECT, these statements do not fix the transaction's snapshot.
        var before = (await QueryAsync("SHOW lock_timeout", row => row.GetString(0), default).ConfigureAwait(false))[0];
        var (present, wanted) = (PostgresSettings.Milliseconds(before), Math.Min(1000L * Settings.CommandSeconds, int.MaxValue));
        if (present > 0 && present <= wanted)
            return transaction;
        await SetAsync(wanted).ConfigureAwait(false);
        return transaction.IsOwn ? transaction : transaction.BeforeCommit(() => SetAsync(present));

        Task SetAsync(long milliseconds) => ExecuteAsync($"SET LOCAL lock_timeout = {milliseconds}", default);
    }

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
