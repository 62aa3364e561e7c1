using XPathSql.Catalog;
using XPathSql.Databases;
using XPathSql.Schemas;
using XPathSql.Schemas.Reading;
using XPathSql.Storage;

namespace XPathSql.Providers.Postgres;

internal sealed class PostgresDocumentWriter(StoreSql sql, StoreLock storeLock) : DocumentWriter(sql, storeLock)
{
    public override Task<Dictionary<string, StoredDocument>> FindAndLockAsync(IEnumerable<string> names) =>
        FindAsync(names, Header.IsConcurrent ? " ORDER BY name FOR UPDATE" : "");

    /// <summary>Waits only for writers of the same names. Names are inserted in order, so two writers cannot deadlock.</summary>
    public override async Task<HashSet<long>> ClaimAsync(IEnumerable<object?[]> rows, bool locksExisting)
    {
        HashSet<long> claimed = [];
        var width = Layout.Columns.Length;
        foreach (var chunk in rows.OrderBy(row => (string?)row[1], StringComparer.Ordinal).Chunk(SqlList.Longest))
        {
            var insert =
                $"INSERT INTO {{document}} ({string.Join(", ", Layout.Columns.Select(column => column.Name))}) VALUES "
                + string.Join(", ", chunk.Select((_, index) => $"({SqlList.Parameters(width, after: index * width)})"))
                + " ON CONFLICT (left(name, 500), hashtextextended(name, 0)) "
                + $"DO {(locksExisting ? "UPDATE SET id = excluded.id WHERE false" : "NOTHING")} RETURNING id";
            claimed.UnionWith(
                await Sql.QueryAsync(insert, row => row.Long(0), [.. chunk.SelectMany(row => row)]).ConfigureAwait(false)
            );
        }
        return claimed;
    }

    /// <summary>Citus cannot update a shard key. So there each row is copied, with the user's columns, and deleted.</summary>
    protected override Task UpdateReplacedAsync(StoredDocument[] old, string source, Dictionary<string, string> values)
    {
        const string columns =
            "SELECT quote_ident(attname) FROM pg_catalog.pg_attribute "
            + "WHERE attrelid = $1::regclass AND attnum > 0 AND NOT attisdropped AND attgenerated = ''";
        return Header.Distributed ? CopyAsync(Sql.Identifier("document")) : base.UpdateReplacedAsync(old, source, values);

        async Task CopyAsync(string table)
        {
            var kept = await Sql.TextsAsync(columns, table).ConfigureAwait(false);
            var copy =
                $"INSERT INTO {table} ({string.Join(", ", kept)}) "
                + $"SELECT {string.Join(", ", kept.Select(name => values.GetValueOrDefault(name, $"d.{name}")))} "
                + $"FROM {table} AS d JOIN {source} ON d.id = v.column1 WHERE d.id IN ({Ids(old)})";
            await ChangeIdsAsync(copy, old.Length).ConfigureAwait(false);
            await Sql.ExecuteAsync($"DELETE FROM {{document}} WHERE id IN ({Ids(old)})").ConfigureAwait(false);
        }
    }
}
