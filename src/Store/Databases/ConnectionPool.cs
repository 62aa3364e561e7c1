using System.Data.Common;

namespace XPathSql.Databases;

/// <summary>Gives a shared store a connection for each call. This base class leaves the pooling to the driver.</summary>
internal class ConnectionPool(Func<DbConnection> create)
{
    /// <param name="onReplaced">Called if the database has been replaced by another since the last call.</param>
    /// <param name="cancellationToken">Stops the call.</param>
    public virtual async Task<DbConnection> TakeAsync(Action onReplaced, CancellationToken cancellationToken)
    {
        var connection = create();
        try
        {
            await connection.OpenAsync(cancellationToken).ConfigureAwait(false);
            Prepare(connection);
            return connection;
        }
        catch (Exception error)
        {
            await connection.DisposeAsync().ConfigureAwait(false);
            if (error is DbException refusal)
                throw new StoreException($"cannot connect to the database: {refusal.Message}", refusal)
                {
                    Code = refusal.IsTransient ? ErrorCode.Transient : ErrorCode.StoreFailure,
                };
            throw;
        }
    }

    /// <param name="connection">A connection from <see cref="TakeAsync"/>.</param>
    /// <param name="isDoubtful">Whether the call failed in a way that the connection may have caused.</param>
    public virtual ValueTask ReturnAsync(DbConnection connection, bool isDoubtful) => connection.DisposeAsync();

    public virtual void Close() { }

    /// <summary>Sets up a connection that has just been opened.</summary>
    protected virtual void Prepare(DbConnection connection) { }
}
