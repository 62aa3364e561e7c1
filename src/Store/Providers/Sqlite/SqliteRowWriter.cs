using Microsoft.Data.Sqlite;
using SQLitePCL;
using XPathSql.Catalog;
using XPathSql.Databases;
using XPathSql.Schemas.Rows;
using XPathSql.Storage;

namespace XPathSql.Providers.Sqlite;

/// <summary>Prepared inserts of many rows each, bound through SQLite's C interface.</summary>
internal sealed class SqliteRowWriter(StoreSql sql, StoreHeader header) : RowWriter(sql, header)
{
    private const int InsertingCacheKilobytes = 32 * 1024;

    /// <summary>Each sorting thread takes as much memory as the page cache.</summary>
    private const int SortingCacheKilobytes = 8 * 1024;

    private const double LargestExactInteger = 1L << 53;

    private static readonly int[] RowsPerStatement = [64, 8, 1];

    private readonly Dictionary<(TableLayout, int), sqlite3_stmt> statements = [];
    private readonly Dictionary<string, long> changedPragmas = [];
    private readonly SqliteDatabase database = (SqliteDatabase)sql.Database;
    private long bytesWritten;

    public override async ValueTask WriteAsync(RowBatch batch)
    {
        Sql.Token.ThrowIfCancellationRequested();
        if ((bytesWritten += batch.Bytes) > RowBatch.FullBytes)
            SetCache(InsertingCacheKilobytes);
        foreach (var rows in batch.Tables)
        {
            var next = 0;
            foreach (var count in RowsPerStatement)
            {
                // In a shared cache another connection's reader can hold the table.
                for (; next + count <= rows.Count; next += count)
                    await database.WhenUnlockedAsync(() => Insert(batch, rows, next, count), Sql.Token).ConfigureAwait(false);
            }
        }
    }

    public override Task RebuildIndexesAsync()
    {
        SetPragma("threads", Math.Min(2, Environment.ProcessorCount));
        return base.RebuildIndexesAsync();
    }

    public override void Dispose()
    {
        foreach (var statement in statements.Values)
            statement.Dispose();
        foreach (var (name, value) in changedPragmas)
            raw.sqlite3_exec(database.Handle, FormattableString.Invariant($"PRAGMA {name} = {value}"));
    }

    /// <summary>Appending to tables without indexes needs little cache, so the size for sorting is set now.</summary>
    protected override void OnIndexesDropped() => SetCache(SortingCacheKilobytes);

    protected override bool IsRefusal(Exception? error) => error is SqliteException { SqliteErrorCode: raw.SQLITE_LOCKED };

    private static int BindNumber(sqlite3_stmt statement, int parameter, double number) =>
        double.IsInteger(number) && Math.Abs(number) < LargestExactInteger && !(number == 0 && double.IsNegative(number))
            ? raw.sqlite3_bind_int64(statement, parameter, (long)number)
            : raw.sqlite3_bind_double(statement, parameter, number);

    private bool Insert(RowBatch batch, RowBuffer rows, int first, int count)
    {
        var columns = rows.Table.Columns;
        var firstColumn = Header.Storage.OmitsDocument(rows.Table) ? 1 : 0;
        var derived = Header.Storage.DerivedColumn(rows.Table);
        if (!statements.TryGetValue((rows.Table, count), out var statement))
        {
            // OR FAIL spares SQLite a statement journal; a failure rolls back the whole write anyway.
            string[] more = derived is null ? [] : [derived.Name];
            var row = $"({string.Join(',', Enumerable.Repeat('?', columns.Length - firstColumn + more.Length))})";
            statements[(rows.Table, count)] = statement = Prepare(
                $"INSERT OR FAIL INTO {TableAndColumns(rows.Table, firstColumn, more)} "
                    + $"VALUES {string.Join(',', Enumerable.Repeat(row, count))}"
            );
        }

        var parameter = 0;
        for (var row = first; row < first + count; row++)
        {
            var cells = rows[row];
            for (var column = firstColumn; column < cells.Length; column++)
            {
                parameter++;
                var cell = cells[column];
                if (cell == RowBatch.Null)
                    continue;
                Check(
                    columns[column].Type switch
                    {
                        ColumnType.Text => raw.sqlite3_bind_text(statement, parameter, batch.TextOf(cell)),
                        ColumnType.Bytes => raw.sqlite3_bind_blob(statement, parameter, batch.TextOf(cell)),
                        ColumnType.Number => BindNumber(statement, parameter, BitConverter.Int64BitsToDouble(cell)),
                        _ => raw.sqlite3_bind_int64(statement, parameter, cell),
                    }
                );
            }

            parameter += derived is null ? 0 : 1;
            if (derived?.ValueOf(batch, cells) is { } value)
                Check(raw.sqlite3_bind_int(statement, parameter, value));
        }

        try
        {
            Check(raw.sqlite3_step(statement));
            return true;
        }
        finally
        {
            raw.sqlite3_reset(statement);
            raw.sqlite3_clear_bindings(statement);
        }
    }

    /// <summary>Also turns off memory mapping, which costs the process memory and does not help a long write.</summary>
    private void SetCache(int kilobytes)
    {
        SetPragma("cache_size", -kilobytes);
        SetPragma("mmap_size", 0);
    }

    /// <summary>Sets a pragma until disposal. Later calls for the same pragma do nothing.</summary>
    private void SetPragma(string name, long value)
    {
        if (changedPragmas.ContainsKey(name))
            return;
        using (var current = Prepare($"PRAGMA {name}"))
        {
            Check(raw.sqlite3_step(current));
            changedPragmas[name] = raw.sqlite3_column_int64(current, 0);
        }

        Check(raw.sqlite3_exec(database.Handle, FormattableString.Invariant($"PRAGMA {name} = {value}")));
    }

    private sqlite3_stmt Prepare(string text)
    {
        Check(raw.sqlite3_prepare_v2(database.Handle, text, out var statement));
        return statement;
    }

    private void Check(int result)
    {
        if (result is not (raw.SQLITE_OK or raw.SQLITE_DONE or raw.SQLITE_ROW))
            SqliteException.ThrowExceptionForRC(result, database.Handle);
    }
}
