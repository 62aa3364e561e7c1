using XPathSql.Databases;
using XPathSql.Schemas;

namespace XPathSql.Catalog;

/// <summary>The row of the store table, which has the store's format, schema and settings.</summary>
internal sealed record StoreHeader(int Format, NodeStorage Storage, int? ProxyLevel, bool Distributed)
{
    /// <summary>The unique index on documents' names, which only a concurrent store has.</summary>
    public const string NameIndex = "document_key";

    private const int FirstConcurrentFormat = 2;
    private const string Select = "SELECT * FROM {store} LIMIT 2";

    public long Generation { get; init; }

    public Schema Schema => Storage.Schema;

    /// <summary>In a concurrent store these can change at any time, so a writer reads them again under its lock.</summary>
    public IndexSet Indexes { get; init; }

    /// <summary>An update has moved a document's node ids after those of later documents.</summary>
    public bool IsReordered { get; init; }

    /// <summary>Whether writers work side by side, and take the <see cref="StoreLock"/> only to change the catalogue.</summary>
    public bool IsConcurrent { get; init; }

    /// <summary>Whether this store has the object that a statement creates.</summary>
    public bool Has(DdlStatement statement) => !(Distributed && statement.Name == NameIndex);

    public static StoreHeader Of(Provider provider, int format, Schema schema, int? proxyLevel, bool distributed) =>
        new(format, schema.Storage(provider.Dialect, format), proxyLevel, distributed)
        {
            IsConcurrent = !provider.HasOneWriter && format >= FirstConcurrentFormat && !distributed,
        };

    /// <summary>Null when there is no such store. Takes two statements, and needs only SELECT.</summary>
    public static async Task<StoreHeader?> FindAsync(StoreSql sql)
    {
        var found = await sql.FindObjectsAsync([sql.NameOf("store")]).ConfigureAwait(false);
        return found.Count == 0 ? null : await ReadAsync(sql).ConfigureAwait(false);
    }

    /// <summary>Reads the header in one round trip. Returns null if there is no store, or if the read fails.</summary>
    public static async Task<StoreHeader?> TryReadAsync(StoreSql sql)
    {
        try
        {
            var rows = await sql.Database.QueryAloneAsync(Select, row => Parse(sql, row), sql.Token).ConfigureAwait(false);
            return rows is [var header] ? header : null;
        }
        catch (StoreException error) when (error.Code == ErrorCode.StoreFailure)
        {
            return null;
        }
    }

    public static async Task<StoreHeader> ReadAsync(StoreSql sql)
    {
        var rows = await sql.QueryAsync(Select, row => Parse(sql, row)).ConfigureAwait(false);
        return rows is [var header] ? header : throw Clash(sql, sql.NameOf("store"));
    }

    /// <summary>Also makes sure that the store is still of the schema that it had when it was opened.</summary>
    public static async Task<StoreHeader> ReadAsync(StoreSql sql, Schema schema) =>
        await ReadAsync(sql).ConfigureAwait(false) is var header && header.Schema == schema
            ? header
            : throw new StoreException($"the store '{sql.Store}' has been replaced by one with another schema; open it again");

    public static StoreException Clash(StoreSql sql, string name) =>
        new(
            $"the database has an object named '{name}' that is not part of a store named '{sql.Store}'; "
                + "choose another store name"
        )
        {
            Code = ErrorCode.NameTaken,
        };

    /// <summary>Every format keeps the columns format, schema and generation, whatever else it changes.</summary>
    private static StoreHeader Parse(StoreSql sql, RowReader row)
    {
        var cells = new Dictionary<string, object>();
        for (var column = 0; column < row.Reader.FieldCount; column++)
            cells[row.Reader.GetName(column)] = row.GetValue(column);

        if (
            Integer("format") is not { } format
            || format < 1
            || Integer("generation") is not { } generation
            || cells.GetValueOrDefault("schema") is not string name
        )
        {
            throw Clash(sql, sql.NameOf("store"));
        }

        if (format > StoreFormat.Newest)
            throw new StoreException(
                $"the store '{sql.Store}' has format {format}, and this version of XPathSql reads formats up to "
                    + $"{StoreFormat.Newest}; upgrade XPathSql"
            );

        var schema =
            SchemaRegistry.Find(name)
            ?? throw new StoreException(
                $"the store '{sql.Store}' has the schema '{name}', which this version of XPathSql lacks; upgrade XPathSql"
            );
        return Of(
            sql.Provider,
            (int)format,
            schema,
            (int?)Integer("proxy_level"),
            cells.GetValueOrDefault("distributed") is true
        ) with
        {
            Generation = generation,
            Indexes = IndexSet.Where(index => cells.GetValueOrDefault(IndexSet.ColumnOf(index)) is true or 1L),
            IsReordered = cells.GetValueOrDefault("reordered") is 1L,
        };

        long? Integer(string column) =>
            cells.GetValueOrDefault(column) switch
            {
                int value => value,
                long value => value,
                _ => null,
            };
    }
}
