using System.Text;
using Npgsql;
using XPathSql.Catalog;
using XPathSql.Databases;
using XPathSql.Schemas;
using XPathSql.Schemas.Rows;
using XPathSql.Storage;

namespace XPathSql.Providers.Postgres;

/// <summary>Gathers rows in COPY's binary format, and sends each table's with one COPY every few megabytes.</summary>
internal sealed class PostgresRowWriter(StoreSql sql, StoreHeader header) : RowWriter(sql, header)
{
    private const int FlushBytes = 2 << 20;

    private readonly Dictionary<TableLayout, CopyBuffer> buffers = [];
    private List<string>? underPolicy;

    /// <summary>The statements that restore the replica identities, which were lost when the indexes were dropped.</summary>
    private List<string> identities = [];
    private long pendingBytes;
    private bool freeze;

    public override async ValueTask WriteAsync(RowBatch batch)
    {
        underPolicy ??= await BeginAsync().ConfigureAwait(false);
        foreach (var rows in batch.Tables)
        {
            if (underPolicy.Contains(rows.Table.Name))
            {
                await InsertAsync(batch, rows).ConfigureAwait(false);
                continue;
            }

            if (!buffers.TryGetValue(rows.Table, out var buffer))
                buffers[rows.Table] = buffer = new();
            buffer.Append(batch, rows);
        }

        if ((pendingBytes += batch.Bytes) >= FlushBytes)
            await FlushAsync().ConfigureAwait(false);
    }

    public override async Task FlushAsync()
    {
        foreach (var (table, buffer) in buffers.Where(entry => !entry.Value.IsEmpty))
        {
            // Cancelling a COPY would break the connection, and each is short.
            Sql.Token.ThrowIfCancellationRequested();
            var options = freeze && Schema.Tables.Contains(table) ? "FORMAT BINARY, FREEZE" : "FORMAT BINARY";
            var copy = await ((NpgsqlConnection)Sql.Database.Connection)
                .BeginRawBinaryCopyAsync($"COPY {TableAndColumns(table)} FROM STDIN ({options})", CancellationToken.None)
                .ConfigureAwait(false);
            await using (copy.ConfigureAwait(false))
            {
                // Npgsql before version 10 treats Timeout.Infinite as already expired.
                copy.ReadTimeout = copy.WriteTimeout = int.MaxValue;
                await copy.WriteAsync(buffer.Take(), CancellationToken.None).ConfigureAwait(false);
            }
        }

        pendingBytes = 0;
    }

    public override async Task RebuildIndexesAsync()
    {
        await Sql.AllowIndexMemoryAsync().ConfigureAwait(false);
        await base.RebuildIndexesAsync().ConfigureAwait(false);
        await Sql.ExecuteEachAsync(identities).ConfigureAwait(false);
    }

    public override void Dispose()
    {
        foreach (var buffer in buffers.Values)
            buffer.Release();
    }

    protected override bool IsRefusal(Exception? error) =>
        (error as PostgresException)?.SqlState
            is PostgresErrorCodes.LockNotAvailable
                or PostgresErrorCodes.InsufficientPrivilege
                or PostgresErrorCodes.FeatureNotSupported
                or PostgresErrorCodes.DependentObjectsStillExist;

    /// <summary>Rows copied into a table truncated in this transaction can be frozen, so index-only scans work at once.</summary>
    protected override async Task<bool> TryClaimTablesAsync(Func<Task<bool>> isEmpty)
    {
        var tables = string.Join(", ", Schema.Tables.Select(table => $"{{{table.Name}}}"));
        await Sql.ExecuteAsync($"LOCK TABLE {tables} NOWAIT").ConfigureAwait(false);
        if (!await isEmpty().ConfigureAwait(false))
            return false;
        await Sql.ExecuteAsync($"TRUNCATE {tables}").ConfigureAwait(false);

        // A published table that has no replica identity refuses to delete the rows of a document that fails.
        string[] indexes = [.. Indexes.Select(index => Sql.Identifier(index.Name))];
        var identified = await Sql.QueryAsync(
                "SELECT indrelid::regclass::text, quote_ident(relname) "
                    + "FROM pg_catalog.pg_index JOIN pg_catalog.pg_class ON oid = indexrelid "
                    + $"WHERE indisreplident AND indexrelid = ANY(ARRAY[{SqlList.Parameters(indexes.Length)}]::regclass[])",
                row => (Start: $"ALTER TABLE {row.GetString(0)} REPLICA IDENTITY", Index: row.GetString(1)),
                [.. indexes]
            )
            .ConfigureAwait(false);
        await Sql.ExecuteEachAsync(identified.Select(each => $"{each.Start} FULL")).ConfigureAwait(false);
        identities = identified.ConvertAll(each => $"{each.Start} USING INDEX {each.Index}");
        return true;
    }

    protected override void OnIndexesDropped() => freeze = true;

    private static object? ValueOf(RowBatch batch, long cell, ColumnType type) =>
        type switch
        {
            _ when cell == RowBatch.Null => null,
            ColumnType.Text => Encoding.UTF8.GetString(batch.TextOf(cell)),
            ColumnType.Bytes => batch.TextOf(cell).ToArray(),
            ColumnType.Number => BitConverter.Int64BitsToDouble(cell),
            ColumnType.Boolean => cell != 0,
            _ => cell,
        };

    /// <summary>Returns the tables that are under a row-level policy.</summary>
    private async Task<List<string>> BeginAsync()
    {
        // A COPY that waited for its lock could not be cancelled, and at the driver's timeout would break the connection.
        string[] tables = ["document", "name", "path", .. DocumentTable.OwnedTables(Schema).Select(table => table.Name)];
        if (!Header.Distributed)
            await Sql.ExecuteAsync(
                    $"LOCK TABLE {string.Join(", ", tables.Select(table => $"{{{table}}}"))} IN ROW EXCLUSIVE MODE"
                )
                .ConfigureAwait(false);
        return await Sql.Database.UnderPolicyAsync(tables, Sql.Token).ConfigureAwait(false);
    }

    /// <summary>COPY refuses a table that has a row-level policy.</summary>
    private async Task InsertAsync(RowBatch batch, RowBuffer rows)
    {
        var columns = rows.Table.Columns;
        foreach (var chunk in Enumerable.Range(0, rows.Count).Chunk(SqlList.Longest))
        {
            var tuples = chunk.Select((_, index) => $"({SqlList.Parameters(columns.Length, after: index * columns.Length)})");
            await Sql.ExecuteVerbatimAsync(
                    $"INSERT INTO {TableAndColumns(rows.Table)} VALUES {string.Join(", ", tuples)}",
                    [.. chunk.SelectMany(row => columns.Select((column, index) => ValueOf(batch, rows[row][index], column.Type)))]
                )
                .ConfigureAwait(false);
        }
    }
}
