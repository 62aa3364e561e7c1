using System.Data;
using System.Data.Common;
using System.Diagnostics.CodeAnalysis;
using Microsoft.Data.Sqlite;
using Npgsql;
using XPathSql.Catalog;
using XPathSql.Providers.Postgres;
using XPathSql.Providers.Sqlite;
using XPathSql.Schemas;
using XPathSql.Storage;

namespace XPathSql.Databases;

/// <summary>
/// One store's way to the caller's connection. A <c>template</c> is SQL in which <c>{x}</c> stands for the store's object
/// <c>x</c>; values are bound to <c>$1</c>, <c>$2</c> and so on. Driver errors come out as <see cref="StoreException"/>.
/// </summary>
[SuppressMessage("Performance", "CA1859", Justification = "A driver's type in a signature would load that driver.")]
internal abstract class Database(DbConnection connection, XmlStoreOptions options)
{
    private readonly List<Transaction> begun = [];

    public DbConnection Connection { get; } = connection;

    public XmlStoreOptions Options => options;

    public string Store => options.Name;

    public abstract DatabaseKind Kind { get; }

    /// <summary>The PostgreSQL schema that the options name.</summary>
    public virtual string? DatabaseSchema => null;

    /// <summary>Equal for connections that most likely lead to the same store. Only its generation can prove that.</summary>
    public string Address => $"{Kind}\0{DatabaseSchema}\0{Store}\0{Connection.ConnectionString}";

    /// <summary>The transaction or savepoint that the call in progress has open.</summary>
    protected Transaction? Current => begun.FindLast(transaction => !transaction.HasEnded);

    /// <summary>Whether all that the call in progress reads is sure to be from one snapshot.</summary>
    public bool HasSnapshot => Current is { IsOwn: true, Access: not Access.Write };

    public static StoreException Closed() => new("the connection to the database is closed");

    public static Database For(DbConnection connection, XmlStoreOptions options)
    {
        if (!connection.State.HasFlag(ConnectionState.Open))
            throw new ArgumentException("the connection must be open", nameof(connection));

        // Each driver is named only in a method of its own, so that a process loads only the one that it uses.
        return AsSqlite(connection, options) ?? AsPostgres(connection, options) ?? throw Unknown(connection);
    }

    public static ArgumentException Unknown(DbConnection connection) =>
        new(
            $"a {connection.GetType().Name} is not a SqliteConnection or an NpgsqlConnection; if it wraps one, pass that one "
                + "(MiniProfiler has it as WrappedConnection), and the store joins whatever transaction is open on it",
            nameof(connection)
        );

    public string Expand(string template) => SqlTemplate.Expand(template, Store, DatabaseSchema);

    public Task<int> ExecuteAsync(string template, CancellationToken cancellationToken, params object?[] values) =>
        ExecuteVerbatimAsync(Expand(template), cancellationToken, values);

    /// <summary>For SQL that holds a user's text, in which braces mean nothing.</summary>
    public Task<int> ExecuteVerbatimAsync(string sql, CancellationToken cancellationToken, params object?[] values) =>
        RunAsync(sql, values, command => command.ExecuteNonQueryAsync(cancellationToken), cancellationToken);

    /// <summary>The first column of the first row; null when that is NULL or there is no row.</summary>
    public async Task<long?> IntegerAsync(string template, CancellationToken cancellationToken, params object?[] values)
    {
        var value = await RunAsync(
                Expand(template),
                values,
                command => command.ExecuteScalarAsync(cancellationToken),
                cancellationToken
            )
            .ConfigureAwait(false);
        return value is null or DBNull ? null : Convert.ToInt64(value, null);
    }

    public Task<List<T>> QueryAsync<T>(
        string template,
        Func<DbDataReader, T> read,
        CancellationToken cancellationToken,
        params object?[] values
    ) => QueryVerbatimAsync(Expand(template), read, cancellationToken, values);

    public Task<List<T>> QueryVerbatimAsync<T>(
        string sql,
        Func<DbDataReader, T> read,
        CancellationToken cancellationToken,
        params object?[] values
    ) => RunAsync(sql, values, command => ReadAllAsync(command, read, cancellationToken), cancellationToken);

    /// <summary>A read that is all of its transaction, or that cannot harm the caller's.</summary>
    public virtual Task<List<T>> QueryAloneAsync<T>(
        string template,
        Func<DbDataReader, T> read,
        CancellationToken cancellationToken
    ) => QueryAsync(template, read, cancellationToken);

    /// <summary>Runs work in which a bare name means an object in the <see cref="DatabaseSchema"/>, if there is one.</summary>
    public virtual Task InOwnSchemaAsync(Func<Task> work, CancellationToken cancellationToken) => work();

    /// <summary>For a statement that is built around one from the translator, and that may write.</summary>
    public Task<List<T>> QueryAsync<T>(Statement statement, Func<DbDataReader, T> read, CancellationToken cancellationToken) =>
        RunAsync(
            statement.Text,
            [],
            command =>
            {
                new SqlTranslation(statement.Text, statement.Parameters).AddParametersTo(command);
                return ReadAllAsync(command, read, cancellationToken);
            },
            cancellationToken
        );

    /// <summary>
    /// Runs work with the settings that the translator's statements are planned for. If it fails, its transaction must end.
    /// </summary>
    public virtual Task<T> WithPlannerSettingsAsync<T>(
        Func<Task<T>> work,
        bool distributed,
        CancellationToken cancellationToken
    ) => work();

    /// <summary>Hands over the open reader, for a result that is too large to hold.</summary>
    public Task ScanAsync(string template, Action<DbDataReader> scan, CancellationToken cancellationToken) =>
        ScanVerbatimAsync(Expand(template), scan, cancellationToken);

    public Task ScanVerbatimAsync(string sql, Action<DbDataReader> scan, CancellationToken cancellationToken) =>
        RunAsync(
            sql,
            [],
            async command =>
            {
                using var cancellation = cancellationToken.Register(command.Cancel);
                var reader = await command.ExecuteReaderAsync(cancellationToken).ConfigureAwait(false);
                await using var closing = reader.ConfigureAwait(false);
                scan(reader);
                return true;
            },
            cancellationToken
        );

    /// <summary>Runs the work wholly or not at all: in a transaction of its own, or under a savepoint in the caller's.</summary>
    public Task<T> WriteAsync<T>(Func<Transaction, Task<T>> work, CancellationToken cancellationToken) =>
        TransactAsync(Access.Write, work, cancellationToken);

    /// <inheritdoc cref="WriteAsync{T}"/>
    public Task WriteAsync(Func<Task> work, CancellationToken cancellationToken) =>
        WriteAsync(
            async _ =>
            {
                await work().ConfigureAwait(false);
                return true;
            },
            cancellationToken
        );

    /// <summary>
    /// Runs the work on one snapshot, or in the caller's transaction and without harm to that if it fails or is cancelled.
    /// </summary>
    public Task<T> ReadAsync<T>(Func<Task<T>> work, CancellationToken cancellationToken, Access access = Access.Read) =>
        Current is null ? TransactAsync(access, _ => work(), cancellationToken) : work();

    /// <summary>Begins a transaction, or a savepoint if one is open. It must end in a commit or a rollback.</summary>
    public async Task<Transaction> BeginAsync(Access access, CancellationToken cancellationToken)
    {
        cancellationToken.ThrowIfCancellationRequested();
        if (!Connection.State.HasFlag(ConnectionState.Open))
            throw Closed();
        begun.RemoveAll(transaction => transaction.HasEnded);
        begun.Add(await OpenTransactionAsync(access, cancellationToken).ConfigureAwait(false));
        return begun[^1];
    }

    /// <summary>The rows of a statement that is to run in the given transaction.</summary>
    public abstract StatementRows Rows(Statement statement, Transaction transaction, CancellationToken cancellationToken);

    /// <summary>Whether the database refused a statement for its size or depth.</summary>
    public abstract bool IsTooComplex(DbException error);

    /// <summary>Whether a statement may have failed because a table or another object that it names is not there.</summary>
    public abstract bool MayLackObject(DbException error);

    /// <summary>The error to report for a driver's: a cancellation if that caused it, else one that names the cause.</summary>
    public Exception Translate(DbException error, CancellationToken cancellationToken) =>
        cancellationToken.IsCancellationRequested
            ? new OperationCanceledException("The operation was canceled.", error, cancellationToken)
            : new StoreException(Explain(error), error) { Code = CodeOf(error) };

    /// <summary>Those of the names that a table, view, index or other object has already.</summary>
    public abstract Task<List<string>> FindObjectsAsync(string[] names, CancellationToken cancellationToken);

    /// <summary>Those of the store's tables in which a row-level policy decides what this role sees and writes.</summary>
    public virtual Task<List<string>> UnderPolicyAsync(string[] tables, CancellationToken cancellationToken) =>
        Task.FromResult<List<string>>([]);

    /// <summary>Ids in rising order that no document has had. Call it inside a write.</summary>
    public abstract Task<List<long>> ReserveDocumentIdsAsync(int count, CancellationToken cancellationToken);

    public abstract RowWriter CreateWriter(StoreHeader header);

    protected static string TimedOut(TimeSpan limit) =>
        FormattableString.Invariant($"the statement was stopped at the connection's command timeout of {limit.TotalSeconds} s");

    protected abstract string Explain(DbException error);

    protected abstract ErrorCode CodeOf(DbException error);

    protected abstract Task<Transaction> OpenTransactionAsync(Access access, CancellationToken cancellationToken);

    /// <summary>Runs SQL as it is, in the connection's current transaction, and translates the driver's errors.</summary>
    protected abstract Task<T> RunAsync<T>(
        string sql,
        object?[] values,
        Func<DbCommand, Task<T>> run,
        CancellationToken cancellationToken
    );

    private static async Task<List<T>> ReadAllAsync<T>(
        DbCommand command,
        Func<DbDataReader, T> read,
        CancellationToken cancellationToken
    )
    {
        var rows = new List<T>();
        var reader = await command.ExecuteReaderAsync(cancellationToken).ConfigureAwait(false);
        await using var closing = reader.ConfigureAwait(false);
        while (await reader.ReadAsync(cancellationToken).ConfigureAwait(false))
            rows.Add(read(reader));
        return rows;
    }

    private static Database? AsSqlite(DbConnection connection, XmlStoreOptions options) =>
        connection is SqliteConnection sqlite ? new SqliteDatabase(sqlite, options) : null;

    private static Database? AsPostgres(DbConnection connection, XmlStoreOptions options) =>
        connection is NpgsqlConnection postgres ? new PostgresDatabase(postgres, options) : null;

    private async Task<T> TransactAsync<T>(Access access, Func<Transaction, Task<T>> work, CancellationToken cancellationToken)
    {
        Transaction? transaction = null;
        try
        {
            transaction = await BeginAsync(access, cancellationToken).ConfigureAwait(false);
            var result = await work(transaction).ConfigureAwait(false);
            await transaction.CommitAsync(cancellationToken).ConfigureAwait(false);
            return result;
        }
        catch (DbException error)
        {
            throw Translate(error, cancellationToken);
        }
        finally
        {
            if (transaction is not null)
                await transaction.RollbackAsync().ConfigureAwait(false);
        }
    }
}
