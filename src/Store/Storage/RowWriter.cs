using XPathSql.Catalog;
using XPathSql.Databases;
using XPathSql.Schemas;
using XPathSql.Schemas.Rows;
using XPathSql.Translator.Sql;

namespace XPathSql.Storage;

/// <summary>A database's fastest way to insert rows, within one transaction. The cells must hold the store's own ids.</summary>
internal abstract class RowWriter(Database database, StoreHeader header) : IDisposable
{
    protected StoreHeader Header => header;

    protected Schema Schema => header.Schema;

    /// <summary>The indexes on the tables that grow with the number of nodes.</summary>
    protected IEnumerable<DdlStatement> Indexes =>
        Schema
            .Objects(database.Kind, header.Format)
            .Where(statement => Schema.Tables.Any(table => table.Name == statement.Table));

    /// <summary>Has done with the batch when it returns, but may hold its rows back until a flush.</summary>
    public abstract ValueTask WriteAsync(RowBatch batch, CancellationToken cancellationToken);

    public abstract Task FlushAsync(CancellationToken cancellationToken);

    /// <summary>
    /// Drops the indexes of a locked store, since sorting once is much faster than inserting into them.
    /// Returns false, with nothing changed, when a reader or a missing privilege stands in the way. On PostgreSQL the store
    /// must be empty, which is asked again once its tables are this writer's alone.
    /// </summary>
    public async Task<bool> TryDropIndexesAsync(Func<Task<bool>> isEmpty, CancellationToken cancellationToken)
    {
        try
        {
            if (!await Transaction.TryAsync(database, DropAsync, cancellationToken).ConfigureAwait(false))
                return false;
        }
        catch (StoreException error) when (IsRefusal(error.InnerException))
        {
            return false;
        }

        OnIndexesDropped();
        return true;

        async Task<bool> DropAsync()
        {
            if (!await TryClaimTablesAsync(isEmpty, cancellationToken).ConfigureAwait(false))
                return false;
            foreach (var index in Indexes)
                await database.ExecuteAsync(index.DropSql, cancellationToken).ConfigureAwait(false);
            return true;
        }
    }

    public virtual async Task RebuildIndexesAsync(CancellationToken cancellationToken)
    {
        foreach (var index in Indexes)
            await database.ExecuteAsync(index.Sql, cancellationToken).ConfigureAwait(false);
    }

    public abstract void Dispose();

    protected abstract bool IsRefusal(Exception? error);

    protected virtual Task<bool> TryClaimTablesAsync(Func<Task<bool>> isEmpty, CancellationToken cancellationToken) =>
        Task.FromResult(true);

    protected virtual void OnIndexesDropped() { }

    protected string TableAndColumns(TableLayout table, int firstColumn, params string[] more) =>
        $"{SqlText.StoreObject(database.Store, table.Name, database.DatabaseSchema)} "
        + $"({string.Join(", ", table.Columns[firstColumn..].Select(column => column.Name).Concat(more).Select(SqlText.Identifier))})";
}
