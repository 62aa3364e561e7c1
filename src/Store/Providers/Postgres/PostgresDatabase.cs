using System.Data;
using System.Data.Common;
using Npgsql;
using XPathSql.Databases;
using XPathSql.Schemas;

namespace XPathSql.Providers.Postgres;

internal sealed class PostgresDatabase(Provider provider, NpgsqlConnection connection, XmlStoreOptions options)
    : Database(provider, connection, options)
{
    public override string ExplainPrefix => "EXPLAIN (COSTS OFF) ";

    public override TimeSpan? TableLockTimeout =>
        Settings.CommandSeconds > 0 ? TimeSpan.FromSeconds(Settings.CommandSeconds) : null;

    public PostgresSettings Settings =>
        field = field?.ConnectionString == connection.ConnectionString ? field : PostgresSettings.Of(connection.ConnectionString);

    public int MajorVersion => connection.PostgreSqlVersion.Major;

    /// <summary>The timeout for a statement that starts now; 0 is none.</summary>
    public int StatementSeconds => Current?.Access == Access.Read ? Settings.CommandSeconds : 0;

    /// <summary>The first connection's settings. Each transaction sets them, since a pooler may switch sessions.</summary>
    private IReadOnlyList<(string Name, string Value)> BorrowedSettings { get; init; } = [];

    public override StatementRows Rows(Statement statement, Transaction transaction, CancellationToken cancellationToken) =>
        new PostgresRows(this, connection, statement, transaction, cancellationToken);

    /// <summary>Reads pg_class, since to_regclass has a cache that can miss another session's new table.</summary>
    public override Task<List<string>> FindObjectsAsync(string[] names, CancellationToken cancellationToken) =>
        With(cancellationToken)
            .TextsAsync(
                "SELECT relname::text FROM pg_catalog.pg_class "
                    + $"WHERE relname = ANY(ARRAY[{SqlList.Parameters(names.Length, after: 1)}]::name[]) AND "
                    + "CASE WHEN $1 = '' THEN pg_catalog.pg_table_is_visible(oid) "
                    + "ELSE relnamespace IN (SELECT oid FROM pg_catalog.pg_namespace WHERE nspname::text = $1) END",
                [DatabaseSchema ?? "", .. names]
            );

    /// <summary>The driver sends BEGIN with the statement, so with COMMIT after it there is one round trip.</summary>
    public override Task<List<T>> QueryAloneAsync<T>(
        string template,
        Func<RowReader, T> read,
        CancellationToken cancellationToken
    )
    {
        var sql = With(cancellationToken);
        return sql.ReadAsync(async () =>
        {
            if (Current is not { IsOwn: true } own)
                return await sql.QueryAsync(template, read).ConfigureAwait(false);
            var rows = await sql.QueryAsync($"{template}; COMMIT", read).ConfigureAwait(false);
            await own.RollbackAsync().ConfigureAwait(false);
            return rows;
        });
    }

    public override Task<List<long>> ReserveDocumentIdsAsync(int count, CancellationToken cancellationToken) =>
        With(cancellationToken)
            .QueryAsync(
                "SELECT nextval($1::regclass) FROM generate_series(1, $2)",
                row => row.Long(0),
                Expand("{document_seq}"),
                count
            );

    public override Task<bool> MayMissCommitsAsync(CancellationToken cancellationToken) =>
        With(cancellationToken).AnyAsync($"SELECT 1 WHERE {PostgresSql.HasFixedSnapshot}");

    public override async Task<List<string>> UnderPolicyAsync(string[] tables, CancellationToken cancellationToken)
    {
        var active = await With(cancellationToken)
            .QueryAsync(
                $"SELECT {string.Join(", ", tables.Select((_, index) => $"row_security_active(${index + 1})"))}",
                row => tables.Where((_, index) => row.GetBoolean(index)).ToList(),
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
        var sql = With(cancellationToken);
        var before = await ReadSettingsAsync(sql, [.. wanted.Select(setting => setting.Name)]).ConfigureAwait(false);
        await SetAsync(wanted).ConfigureAwait(false);
        var result = await work().ConfigureAwait(false);
        await SetAsync(before.AsEnumerable().Reverse()).ConfigureAwait(false);
        return result;

        Task SetAsync(IEnumerable<(string, string)> settings) =>
            sql.ExecuteVerbatimAsync(string.Join("; ", settings.Select(PostgresRows.Set)));
    }

    /// <summary>
    /// Another connection gets this one's role and search path. That is not enough inside the caller's transaction, or under a
    /// row-level policy, which may read any setting. In those cases this returns null.
    /// </summary>
    public override async Task<Func<CancellationToken, Task<Database>>?> GetConnectionFactoryAsync(
        CancellationToken cancellationToken
    )
    {
        var sql = With(cancellationToken);
        var settings = await sql.ReadAsync(async () =>
                Current is { IsOwn: true } && !await sql.IsUnderPolicyAsync("document").ConfigureAwait(false)
                    ? await ReadSettingsAsync(sql, ["role", "search_path"]).ConfigureAwait(false)
                    : null
            )
            .ConfigureAwait(false);
        return settings is null ? null : token => ConnectAgainAsync(settings, token);
    }

    private static Task<List<(string Name, string Value)>> ReadSettingsAsync(StoreSql sql, object?[] names) =>
        sql.QueryVerbatimAsync(
            $"SELECT name, current_setting(name) FROM unnest(ARRAY[{SqlList.Parameters(names.Length)}]) name",
            row => (row.GetString(0), row.GetString(1)),
            names
        );

    /// <summary>A further connection to the same store, which the caller must dispose.</summary>
    private async Task<Database> ConnectAgainAsync(
        IReadOnlyList<(string Name, string Value)> settings,
        CancellationToken cancellationToken
    )
    {
        var other = (NpgsqlConnection)((ICloneable)connection).Clone();
        try
        {
            await other.OpenAsync(cancellationToken).ConfigureAwait(false);
            return new PostgresDatabase(Provider, other, Options) { BorrowedSettings = settings };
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
                await With(cancellationToken).SetLocalAsync(name, value).ConfigureAwait(false);
            return access is Access.Write or Access.FullScan && Settings.CommandSeconds > 0
                ? await LimitLockWaitsAsync(transaction).ConfigureAwait(false)
                : transaction;
        }
        catch
        {
            await transaction.RollbackAsync().ConfigureAwait(false);
            throw;
        }

        // A commit is never cancelled, since its outcome would be unknown. The driver's own commit would time out.
        async Task CommitAsync(NpgsqlTransaction own)
        {
            await With(CancellationToken.None).ExecuteVerbatimAsync("COMMIT").ConfigureAwait(false);
            await own.DisposeAsync().ConfigureAwait(false);
        }
    }

    public override async Task<T> RunAsync<T>(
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

    /// <summary>A load or a check may outlast any command timeout, so the timeout limits only its lock waits.</summary>
    private async Task<Transaction> LimitLockWaitsAsync(Transaction transaction)
    {
        // Unlike a SELECT, these statements do not fix the transaction's snapshot.
        var before = (await With(default).TextsAsync("SHOW lock_timeout").ConfigureAwait(false))[0];
        var (present, wanted) = (PostgresSettings.Milliseconds(before), Math.Min(1000L * Settings.CommandSeconds, int.MaxValue));
        if (present > 0 && present <= wanted)
            return transaction;
        await SetAsync(wanted).ConfigureAwait(false);
        return transaction.IsOwn ? transaction : transaction.BeforeCommit(() => SetAsync(present));

        Task SetAsync(long milliseconds) => With(default).ExecuteAsync($"SET LOCAL lock_timeout = {milliseconds}");
    }

    /// <summary>Returns null if a transaction is open. Npgsql reveals that only by refusing to begin another.</summary>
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
