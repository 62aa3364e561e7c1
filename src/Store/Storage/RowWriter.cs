using XPathSql.Catalog;
using XPathSql.Databases;
using XPathSql.Schemas;
using XPathSql.Schemas.Rows;
using XPathSql.Translator.Sql;

namespace XPathSql.Storage;

/// <summary>A database's fastest way to insert rows, within one transaction. The cells must hold the store's own ids.</summary>
internal abstract class RowWriter(StoreSql sql, StoreHeader header) : IDisposable
{
    protected StoreSql Sql => sql;

    protected StoreHeader Header => header;

    protected Schema Schema => header.Schema;

    /// <summary>The indexes on the tables that grow with the number of nodes.</summary>
    protected IEnumerable<DdlStatement> Indexes =>
        Schema.Objects(sql.Dialect, header.Format).Where(statement => Schema.Tables.Any(table => table.Name == statement.Table));

    /// <summary>The batch can be reused when this returns. Its rows may reach the database only at the next flush.</summary>
    public abstract ValueTask WriteAsync(RowBatch batch);

    public virtual Task FlushAsync() => Task.CompletedTask;

    /// <summary>
    /// Drops the indexes of a locked store, since sorting once is much faster than inserting into them. Returns false, with
    /// nothing changed, if a reader or a missing privilege prevents that.
    /// </summary>
    /// <param name="isEmpty">Where dropping locks readers out, the store must still be empty once its tables are locked.</param>
    public async Task<bool> TryDropIndexesAsync(Func<Task<bool>> isEmpty)
    {
        try
        {
            if (!await sql.TryAsync(DropAsync).ConfigureAwait(false))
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
            if (!await TryClaimTablesAsync(isEmpty).ConfigureAwait(false))
                return false;
            await sql.ExecuteAllAsync(Indexes.Select(index => index.DropSql)).ConfigureAwait(false);
            return true;
        }
    }

    public virtual Task RebuildIndexesAsync() => sql.ExecuteAllAsync(Indexes.Select(index => index.Sql));

    public abstract void Dispose();

    protected abstract bool IsRefusal(Exception? error);

    protected virtual Task<bool> TryClaimTablesAsync(Func<Task<bool>> isEmpty) => Task.FromResult(true);

    protected abstract void OnIndexesDropped();

    protected string TableAndColumns(TableLayout table, int firstColumn = 0, params string[] more)
    {
        var names = table.Columns[firstColumn..].Select(column => column.Name).Concat(more);
        return $"{sql.Identifier(table.Name)} ({string.Join(", ", names.Select(SqlText.Identifier))})";
    }
}
