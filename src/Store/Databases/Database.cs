using System.Data;
using System.Data.Common;
using XPathSql.Schemas;

namespace XPathSql.Databases;

/// <summary>One store on one open connection. Run SQL on it through <see cref="StoreSql"/>.</summary>
internal abstract class Database(Provider provider, DbConnection connection, XmlStoreOptions options)
{
    private readonly List<Transaction> begun = [];

    public Provider Provider => provider;

    public DbConnection Connection => connection;

    public XmlStoreOptions Options => options;

    public string Store => options.Name;

    public string? DatabaseSchema => provider.SchemaOf(options);

    /// <summary>Equal for connections that probably lead to the same store. Only the store's generation can prove that.</summary>
    public string Address => $"{provider.Dialect.Name}\0{DatabaseSchema}\0{Store}\0{connection.ConnectionString}";

    /// <summary>Whether the current call is sure to read from a single snapshot.</summary>
    public bool HasSnapshot => Current is { IsOwn: true, Access: not Access.Write };

    /// <summary>The transaction or savepoint that the call in progress has open.</summary>
    public Transaction? Current => begun.FindLast(transaction => !transaction.HasEnded);

    /// <summary>How long the caller lets a statement wait for a lock on a table; null for no limit.</summary>
    public virtual TimeSpan? TableLockTimeout => null;

    /// <summary>Whether other writers can get the lock only by trying between two of this connection's transactions.</summary>
    public virtual bool CanStarveWriters => false;

    /// <summary>The prefix that turns a statement into a request for its plan.</summary>
    public abstract string ExplainPrefix { get; }

    public static StoreException Closed() => new("the connection to the database is closed");

    public StoreSql With(CancellationToken cancellationToken) => new(this, cancellationToken);

    public string Expand(string template) => SqlTemplate.Expand(template, Store, DatabaseSchema);

    /// <summary>Begins a transaction, or a savepoint if one is open. It must end in a commit or a rollback.</summary>
    public async Task<Transaction> BeginAsync(Access access, CancellationToken cancellationToken)
    {
        cancellationToken.ThrowIfCancellationRequested();
        if (!connection.State.HasFlag(ConnectionState.Open))
            throw Closed();
        begun.RemoveAll(transaction => transaction.HasEnded);
        begun.Add(await OpenTransactionAsync(access, cancellationToken).ConfigureAwait(false));
        return begun[^1];
    }

    /// <summary>Runs SQL as it is, in the connection's current transaction, and translates the driver's errors.</summary>
    public abstract Task<T> RunAsync<T>(
        string sql,
        object?[] values,
        Func<DbCommand, Task<T>> run,
        CancellationToken cancellationToken
    );

    /// <summary>The rows of a statement that is to run in the given transaction.</summary>
    public abstract StatementRows Rows(Statement statement, Transaction transaction, CancellationToken cancellationToken);

    public virtual RowReader Wrap(DbDataReader reader) => new(reader);

    /// <summary>Returns a function that formats each row of a plan as a line of text.</summary>
    public virtual Func<RowReader, string> PlanLines() => row => row.GetString(0);

    /// <summary>Whether a driver's error, or a <see cref="StoreException"/> that was made from one, is of some kind.</summary>
    public bool Is(Exception error, Failure failure) =>
        (error is StoreException ? error.InnerException : error) is DbException cause && provider.Is(cause, failure);

    /// <summary>Turns a driver's error into the library's own, or into a cancellation if the token caused it.</summary>
    public Exception Translate(DbException error, CancellationToken cancellationToken) =>
        cancellationToken.IsCancellationRequested
            ? new OperationCanceledException("The operation was canceled.", error, cancellationToken)
            : new StoreException(Explain(error), error) { Code = CodeOf(error) };

    /// <summary>Runs one query in as few round trips as possible. A failure does not harm the caller's transaction.</summary>
    public virtual Task<List<T>> QueryAloneAsync<T>(
        string template,
        Func<RowReader, T> read,
        CancellationToken cancellationToken
    ) => With(cancellationToken).QueryAsync(template, read);

    /// <summary>
    /// Runs work under the planner settings that translated statements need. If the work fails, the settings stay, so its
    /// transaction must end.
    /// </summary>
    public virtual Task<T> WithPlannerSettingsAsync<T>(
        Func<Task<T>> work,
        bool distributed,
        CancellationToken cancellationToken
    ) => work();

    /// <summary>Returns the names that already belong to a table, view, index or other object.</summary>
    public abstract Task<List<string>> FindObjectsAsync(string[] names, CancellationToken cancellationToken);

    /// <summary>Returns the tables in which a row-level policy limits what this role sees and writes.</summary>
    public virtual Task<List<string>> UnderPolicyAsync(string[] tables, CancellationToken cancellationToken) =>
        Task.FromResult<List<string>>([]);

    /// <summary>Whether other writers may have committed documents that this transaction cannot see.</summary>
    public virtual Task<bool> MayMissCommitsAsync(CancellationToken cancellationToken) => Task.FromResult(false);

    /// <summary>Returns ascending ids that no document has ever had. Call it inside a write.</summary>
    public abstract Task<List<long>> ReserveDocumentIdsAsync(int count, CancellationToken cancellationToken);

    /// <summary>Opens more connections with this one's rights, for parallel writing; null if that is impossible.</summary>
    public virtual Task<Func<CancellationToken, Task<Database>>?> GetConnectionFactoryAsync(
        CancellationToken cancellationToken
    ) => Task.FromResult<Func<CancellationToken, Task<Database>>?>(null);

    protected static string TimedOut(TimeSpan limit) =>
        FormattableString.Invariant($"the statement was stopped at the connection's command timeout of {limit.TotalSeconds} s");

    protected abstract string Explain(DbException error);

    protected abstract ErrorCode CodeOf(DbException error);

    protected abstract Task<Transaction> OpenTransactionAsync(Access access, CancellationToken cancellationToken);
}
