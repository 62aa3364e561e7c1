using System.Data;
using System.Data.Common;
using System.Diagnostics.CodeAnalysis;
using Microsoft.Data.Sqlite;
using Npgsql;
using XPathSql.Schemas;

namespace XPathSql.Databases;

/// <summary>
/// One store's way to the caller's connection. A <c>template</c> is SQL in which <c>{x}</c> stands for the store's object
/// <c>x</c>; values are bound to <c>$1</c>, <c>$2</c> and so on. Driver errors come out as <see cref="StoreException"/>.
/// </summary>
[SuppressMessage("Performance", "CA1859", Justification = "A driver's type in a signature would load that driver.")]
internal abstract class Database(DbConnection connection, string store)
{
    public DbConnection Connection { get; } = connection;

    public string Store { get; } = store;

    public abstract DatabaseKind Kind { get; }

    public static Database For(DbConnection connection, XmlStoreOptions options, DbTransaction? transaction)
    {
        ArgumentNullException.ThrowIfNull(connection);
        if (!connection.State.HasFlag(ConnectionState.Open))
            throw new ArgumentException("the connection must be open", nameof(connection));
        if (transaction is not null && transaction.Connection != connection)
            throw new ArgumentException("the transaction has ended, or belongs to another connection", nameof(transaction));

        // Each driver is named only in a method of its own, so that a process loads only the one that it uses.
        return AsSqlite(connection, options)
            ?? AsPostgres(connection, options)
            ?? throw new ArgumentException("a SqliteConnection or an NpgsqlConnection is needed", nameof(connection));
    }

    public void RequireOpen()
    {
        if (!Connection.State.HasFlag(ConnectionState.Open))
            throw new StoreException("the connection to the database is closed");
    }

    public string Expand(string template) => SqlTemplate.Expand(template, Store);

    /// <summary>A command with no time limit, in the connection's current transaction. The SQL is taken as it is.</summary>
    public virtual DbCommand Command(string sql, params object?[] values)
    {
        var command = Connection.CreateCommand();
        command.CommandText = sql;
        command.CommandTimeout = 0;
        foreach (var value in values)
        {
            var parameter = command.CreateParameter();
            parameter.Value = value ?? DBNull.Value;
            command.Parameters.Add(parameter);
        }

        return command;
    }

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
    ) =>
        RunAsync(
            sql,
            values,
            async command =>
            {
                var rows = new List<T>();
                using var reader = await command.ExecuteReaderAsync(cancellationToken).ConfigureAwait(false);
                while (await reader.ReadAsync(cancellationToken).ConfigureAwait(false))
                    rows.Add(read(reader));
                return rows;
            },
            cancellationToken
        );

    /// <summary>Hands over the open reader, for a result that is too large to hold.</summary>
    public Task ScanAsync(string template, Action<DbDataReader> scan, CancellationToken cancellationToken) =>
        RunAsync(
            Expand(template),
            [],
            async command =>
            {
                using var cancellation = cancellationToken.Register(command.Cancel);
                using var reader = await command.ExecuteReaderAsync(cancellationToken).ConfigureAwait(false);
                scan(reader);
                return true;
            },
            cancellationToken
        );

    /// <summary>Runs the work wholly or not at all: in a transaction of its own, or under a savepoint in the caller's.</summary>
    public Task<T> WriteAsync<T>(Func<Transaction, Task<T>> work, CancellationToken cancellationToken) =>
        TransactAsync(write: true, work, cancellationToken);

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

    /// <summary>Runs the work on one snapshot, or under a savepoint in the caller's transaction.</summary>
    public Task<T> ReadAsync<T>(Func<Task<T>> work, CancellationToken cancellationToken) =>
        TransactAsync(write: false, _ => work(), cancellationToken);

    /// <summary>Whether a transaction is open on the connection, however it was begun.</summary>
    public abstract Task<bool> InTransactionAsync();

    /// <summary>Begins a transaction, or a savepoint if one is open. It must end in a commit or a rollback.</summary>
    public abstract Task<Transaction> BeginAsync(bool write, CancellationToken cancellationToken);

    /// <summary>The error to report for a driver's: a cancellation if that caused it, else one that names the cause.</summary>
    public Exception Translate(DbException error, CancellationToken cancellationToken) =>
        cancellationToken.IsCancellationRequested
            ? new OperationCanceledException("The operation was canceled.", error, cancellationToken)
            : new StoreException(Explain(error), error);

    /// <summary>Those of the names that a table, view, index or other object has already.</summary>
    public abstract Task<List<string>> FindObjectsAsync(string[] names, CancellationToken cancellationToken);

    /// <summary>Ids in rising order that no document has had. Call it inside a write.</summary>
    public abstract Task<List<long>> ReserveDocumentIdsAsync(int count, CancellationToken cancellationToken);

    public abstract RowWriter CreateWriter(Schema schema);

    protected abstract string Explain(DbException error);

    protected virtual async Task<T> RunAsync<T>(
        string sql,
        object?[] values,
        Func<DbCommand, Task<T>> run,
        CancellationToken cancellationToken
    )
    {
        try
        {
            using var command = Command(sql, values);
            return await run(command).ConfigureAwait(false);
        }
        catch (DbException error)
        {
            throw Translate(error, cancellationToken);
        }
    }

    private static Database? AsSqlite(DbConnection connection, XmlStoreOptions options) =>
        connection is SqliteConnection sqlite ? new SqliteDatabase(sqlite, options.Name, options.BusyTimeout) : null;

    private static Database? AsPostgres(DbConnection connection, XmlStoreOptions options) =>
        connection is NpgsqlConnection postgres ? new PostgresDatabase(postgres, options.Name) : null;

    private async Task<T> TransactAsync<T>(bool write, Func<Transaction, Task<T>> work, CancellationToken cancellationToken)
    {
        cancellationToken.ThrowIfCancellationRequested();
        RequireOpen();
        Transaction? transaction = null;
        try
        {
            transaction = await BeginAsync(write, cancellationToken).ConfigureAwait(false);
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
