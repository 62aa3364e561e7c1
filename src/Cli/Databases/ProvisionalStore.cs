using System.Data;
using Npgsql;

namespace XPathSql.Cli.Databases;

/// <summary>
/// The PostgreSQL store that a load writes to. While it is empty, the load that created it may drop it, and no lock can prevent
/// that between transactions. So only an empty, unused store is dropped, and a load that finds its store gone creates it again.
/// </summary>
internal sealed class ProvisionalStore(NpgsqlConnection connection, XmlStoreOptions options)
{
    /// <summary>A retry follows another load's failure. The bound is for a damaged store, which would retry for ever.</summary>
    private const int MaxTries = 20;

    /// <summary>The header table's OID, which tells this store from a later one of the same name.</summary>
    private object? identity;

    private int tries;

    public bool IsNew { get; private set; }

    /// <summary>Every transaction on the store reads this table first.</summary>
    private string Header => $"{options.Name}_store";

    public async Task<XmlStore> OpenAsync(CancellationToken cancellationToken)
    {
        while (true)
        {
            tries++;
            try
            {
                identity = await IdentifyAsync(cancellationToken);
                if (identity is not null)
                    return await XmlStore.OpenAsync(connection, options, null, cancellationToken);
                IsNew = true;
                var store = await XmlStore.OpenOrCreateAsync(connection, options, null, cancellationToken);
                identity = await IdentifyAsync(cancellationToken);
                return store;
            }
            catch (StoreException error) when (tries < MaxTries && HasVanished(error)) { }
        }
    }

    /// <summary>Null if the store is still the one that was opened, and so a failure has some other cause.</summary>
    public async Task<XmlStore?> RenewAsync(CancellationToken cancellationToken) =>
        tries >= MaxTries || (identity is not null && identity.Equals(await IdentifyAsync(cancellationToken)))
            ? null
            : await OpenAsync(cancellationToken);

    /// <summary>Locks the store before checking that it is empty, so that no document can arrive before the drop.</summary>
    public async Task DropIfEmptyAsync(NpgsqlConnection other)
    {
        await using var transaction = await other.BeginTransactionAsync(IsolationLevel.ReadCommitted);

        // The server may take a moment to release the locks of the load's own connection.
        var table = $"\"{Header.Replace("\"", "\"\"")}\"";
        await using (var command = new NpgsqlCommand($"SET LOCAL lock_timeout = '500ms'; LOCK TABLE {table}", other))
            await command.ExecuteNonQueryAsync();
        await Session.DropIfEmptyAsync(other, options.Name);
        await transaction.CommitAsync();
    }

    private static bool HasVanished(StoreException error) =>
        error is StoreNotFoundException or { InnerException: PostgresException { SqlState: PostgresErrorCodes.UndefinedTable } };

    /// <summary>Reads pg_class itself: the cache behind to_regclass can miss a table that another has just made.</summary>
    private async Task<object?> IdentifyAsync(CancellationToken cancellationToken)
    {
        const string sql = "SELECT oid FROM pg_catalog.pg_class WHERE relname = $1::name AND pg_catalog.pg_table_is_visible(oid)";
        await using var command = new NpgsqlCommand(sql, connection) { Parameters = { new() { Value = Header } } };
        return await command.ExecuteScalarAsync(cancellationToken);
    }
}
