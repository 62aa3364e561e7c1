using System.Data.Common;
using System.Diagnostics;
using XPathSql.Schemas;
using XPathSql.Translator.Backend;

namespace XPathSql.Databases;

/// <summary>
/// Runs the SQL of one call, under that call's cancellation token. In a <c>template</c>, <c>{x}</c> stands for the store's object
/// <c>x</c>. The verbatim methods expand nothing, so they suit SQL that holds a user's text. Driver errors come out as
/// <see cref="StoreException"/>.
/// </summary>
internal sealed class StoreSql(Database database, CancellationToken token) : IStoreSql
{
    public Database Database => database;

    public CancellationToken Token => token;

    public Provider Provider => database.Provider;

    public Dialect Dialect => Provider.Dialect;

    /// <summary>The store's name.</summary>
    public string Store => database.Store;

    /// <summary>The provider, as the interface that one layer has declared for its services.</summary>
    public T Services<T>()
        where T : class => Provider as T ?? throw new UnreachableException();

    public string Expand(string template) => database.Expand(template);

    /// <summary>SQL that names one of the store's objects.</summary>
    public string Identifier(string suffix) => Expand($"{{{suffix}}}");

    /// <summary>The name of one of the store's objects, as the database lists it.</summary>
    public string NameOf(string suffix) => $"{Store}_{suffix}";

    public Task<int> ExecuteAsync(string template, params object?[] values) => ExecuteVerbatimAsync(Expand(template), values);

    public Task<int> ExecuteVerbatimAsync(string text, params object?[] values) =>
        database.RunAsync(text, values, command => command.ExecuteNonQueryAsync(token), token);

    public async Task ExecuteAllAsync(IEnumerable<string> templates)
    {
        foreach (var template in templates)
            await ExecuteAsync(template).ConfigureAwait(false);
    }

    public async Task<long?> IntegerAsync(string template, params object?[] values)
    {
        var value = await database
            .RunAsync(Expand(template), values, command => command.ExecuteScalarAsync(token), token)
            .ConfigureAwait(false);
        return value is null or DBNull ? null : Convert.ToInt64(value, null);
    }

    /// <summary>Whether a query of one integer gives any row.</summary>
    public async Task<bool> AnyAsync(string template, params object?[] values) =>
        await IntegerAsync(template, values).ConfigureAwait(false) is not null;

    public Task<List<T>> QueryAsync<T>(string template, Func<RowReader, T> read, params object?[] values) =>
        QueryVerbatimAsync(Expand(template), read, values);

    public Task<List<T>> QueryVerbatimAsync<T>(string text, Func<RowReader, T> read, params object?[] values) =>
        database.RunAsync(text, values, command => ReadAllAsync(command, read), token);

    /// <summary>The first column of a verbatim query.</summary>
    public Task<List<string>> TextsAsync(string text, params object?[] values) =>
        QueryVerbatimAsync(text, row => row.GetString(0), values);

    /// <summary>For a statement that is built around one from the translator, and that may write.</summary>
    public Task<List<T>> QueryAsync<T>(Statement statement, Func<RowReader, T> read) =>
        database.RunAsync(
            statement.Text,
            [],
            command =>
            {
                new SqlTranslation(statement.Text, statement.Parameters).AddParametersTo(command);
                return ReadAllAsync(command, read);
            },
            token
        );

    public Task ScanAsync(string template, Action<RowReader> scan) => ScanVerbatimAsync(Expand(template), scan);

    public Task ScanVerbatimAsync(string text, Action<RowReader> scan) =>
        database.RunAsync(
            text,
            [],
            async command =>
            {
                using var cancellation = token.Register(command.Cancel);
                var reader = await command.ExecuteReaderAsync(token).ConfigureAwait(false);
                await using var closing = reader.ConfigureAwait(false);
                scan(database.Wrap(reader));
                return true;
            },
            token
        );

    /// <inheritdoc cref="Database.FindObjectsAsync"/>
    public Task<List<string>> FindObjectsAsync(string[] names) => database.FindObjectsAsync(names, token);

    /// <summary>Whether a row-level policy may hide some rows of any of these tables from this role.</summary>
    public async Task<bool> IsUnderPolicyAsync(params string[] tables) =>
        await database.UnderPolicyAsync(tables, token).ConfigureAwait(false) is [_, ..];

    /// <summary>Runs the work wholly or not at all: in a transaction of its own, or under a savepoint in the caller's.</summary>
    public Task<T> WriteAsync<T>(Func<Transaction, Task<T>> work) => TransactAsync(Access.Write, work);

    /// <summary>Runs work on one snapshot, or in the caller's transaction. A failure does not harm the caller's.</summary>
    public Task<T> ReadAsync<T>(Func<Task<T>> work, Access access = Access.Read) =>
        database.Current is null ? TransactAsync(access, _ => work()) : work();

    /// <summary>Runs work under a savepoint, and keeps what it writes only if it returns true.</summary>
    public async Task<bool> TryAsync(Func<Task<bool>> work)
    {
        var attempt = await Transaction.SavepointAsync(database, Access.Write).ConfigureAwait(false);
        try
        {
            if (!await work().ConfigureAwait(false))
                return false;
            await attempt.CommitAsync(token).ConfigureAwait(false);
            return true;
        }
        finally
        {
            await attempt.RollbackAsync().ConfigureAwait(false);
        }
    }

    /// <summary>Runs work under a savepoint. If it fails in the expected way, it is undone and that error is returned.</summary>
    public async Task<StoreException?> AttemptAsync(Func<Task> work, Func<StoreException, bool> isExpected)
    {
        try
        {
            await TryAsync(async () =>
                {
                    await work().ConfigureAwait(false);
                    return true;
                })
                .ConfigureAwait(false);
            return null;
        }
        catch (StoreException error) when (isExpected(error))
        {
            return error;
        }
    }

    private async Task<List<T>> ReadAllAsync<T>(DbCommand command, Func<RowReader, T> read)
    {
        var rows = new List<T>();
        var reader = await command.ExecuteReaderAsync(token).ConfigureAwait(false);
        await using var closing = reader.ConfigureAwait(false);
        for (var row = database.Wrap(reader); await reader.ReadAsync(token).ConfigureAwait(false);)
            rows.Add(read(row));
        return rows;
    }

    private async Task<T> TransactAsync<T>(Access access, Func<Transaction, Task<T>> work)
    {
        Transaction? transaction = null;
        try
        {
            transaction = await database.BeginAsync(access, token).ConfigureAwait(false);
            var result = await work(transaction).ConfigureAwait(false);
            await transaction.CommitAsync(token).ConfigureAwait(false);
            return result;
        }
        catch (DbException error)
        {
            throw database.Translate(error, token);
        }
        finally
        {
            if (transaction is not null)
                await transaction.RollbackAsync().ConfigureAwait(false);
        }
    }
}
