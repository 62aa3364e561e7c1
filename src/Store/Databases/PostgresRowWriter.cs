using Npgsql;
using XPathSql.Schemas;
using XPathSql.Schemas.Rows;

namespace XPathSql.Databases;

/// <summary>Gathers rows in COPY's binary format, and sends each table's with one COPY every few megabytes.</summary>
internal sealed class PostgresRowWriter(PostgresDatabase database, NpgsqlConnection connection, Schema schema)
    : RowWriter(database, schema)
{
    private const int FlushBytes = 2 << 20;

    private readonly Dictionary<TableLayout, CopyBuffer> buffers = [];
    private readonly IReadOnlyList<TableLayout> largeTables = schema.Tables;
    private long pendingBytes;
    private bool freeze;

    public override ValueTask WriteAsync(RowBatch batch, CancellationToken cancellationToken)
    {
        foreach (var rows in batch.Tables)
        {
            if (!buffers.TryGetValue(rows.Table, out var buffer))
                buffers[rows.Table] = buffer = new();
            buffer.Append(batch, rows);
        }

        return (pendingBytes += batch.Bytes) < FlushBytes ? default : new(FlushAsync(cancellationToken));
    }

    public override async Task FlushAsync(CancellationToken cancellationToken)
    {
        foreach (var (table, buffer) in buffers.Where(entry => !entry.Value.IsEmpty))
        {
            // Cancelling a COPY would break the connection, and each is short.
            cancellationToken.ThrowIfCancellationRequested();
            var options = freeze && largeTables.Contains(table) ? "FORMAT BINARY, FREEZE" : "FORMAT BINARY";
            var copy = await connection
                .BeginRawBinaryCopyAsync($"COPY {TableAndColumns(table, 0)} FROM STDIN ({options})", CancellationToken.None)
                .ConfigureAwait(false);
            await using (copy.ConfigureAwait(false))
            {
                copy.ReadTimeout = copy.WriteTimeout = Timeout.Infinite;
                await copy.WriteAsync(buffer.Take(), CancellationToken.None).ConfigureAwait(false);
            }
        }

        pendingBytes = 0;
    }

    public override async Task RebuildIndexesAsync(CancellationToken cancellationToken)
    {
        await database
            .ExecuteAsync(
                """
                SELECT set_config('maintenance_work_mem', '256MB', true)
                WHERE pg_size_bytes(current_setting('maintenance_work_mem')) < pg_size_bytes('256MB')
                """,
                cancellationToken
            )
            .ConfigureAwait(false);
        await base.RebuildIndexesAsync(cancellationToken).ConfigureAwait(false);
    }

    public override void Dispose()
    {
        foreach (var buffer in buffers.Values)
            buffer.Release();
    }

    protected override bool IsRefusal(Exception? error) =>
        error
            is PostgresException
        {
            SqlState: PostgresErrorCodes.LockNotAvailable
                    or PostgresErrorCodes.InsufficientPrivilege
                    or PostgresErrorCodes.FeatureNotSupported
                    or PostgresErrorCodes.DependentObjectsStillExist,
        };

    /// <summary>Rows copied into a table truncated in this transaction can be frozen, so index-only scans work at once.</summary>
    protected override async Task ClaimTablesAsync(CancellationToken cancellationToken)
    {
        var tables = string.Join(", ", largeTables.Select(table => $"{{{table.Name}}}"));
        await database.ExecuteAsync($"LOCK TABLE {tables} NOWAIT", cancellationToken).ConfigureAwait(false);
        await database.ExecuteAsync($"TRUNCATE {tables}", cancellationToken).ConfigureAwait(false);
    }

    protected override void OnIndexesDropped() => freeze = true;
}
