using System.Data.Common;
using XPathSql.Databases;
using XPathSql.Schemas;
using XPathSql.Storage;
using XPathSql.Views;

namespace XPathSql.Catalog;

/// <summary>The one row that says what a store is.</summary>
internal sealed record StoreHeader(int Format, Schema Schema, int? ProxyLevel, bool Distributed)
{
    private const int FirstConcurrentFormat = 2;
    private const string Select = "SELECT * FROM {store} LIMIT 2";

    public long Generation { get; init; }

    /// <summary>In a concurrent store a writer must ask again, with <see cref="Dependents"/>.</summary>
    public bool HasTextIndex { get; init; }

    /// <inheritdoc cref="HasTextIndex"/>
    public bool HasSequenceIndex { get; init; }

    /// <summary>An update has moved a document's node ids behind those of later documents.</summary>
    public bool IsReordered { get; init; }

    /// <summary>Whether writers work side by side, and take the <see cref="StoreLock"/> only to change the catalogue.</summary>
    public bool IsConcurrent { get; init; }

    /// <summary>Whether a store like this has the object that a statement creates.</summary>
    public bool Has(DdlStatement statement) => !(Distributed && statement.Name == DocumentTable.Key);

    public static StoreHeader Of(DatabaseKind database, int format, Schema schema, int? proxyLevel, bool distributed) =>
        new(format, schema, proxyLevel, distributed)
        {
            IsConcurrent = database == DatabaseKind.Postgres && format >= FirstConcurrentFormat && !distributed,
        };

    /// <summary>Null when there is no such store. Takes two statements, and needs only SELECT.</summary>
    public static async Task<StoreHeader?> FindAsync(Database database, CancellationToken cancellationToken)
    {
        var found = await database.FindObjectsAsync([$"{database.Store}_store"], cancellationToken).ConfigureAwait(false);
        return found.Count == 0 ? null : await ReadAsync(database, cancellationToken).ConfigureAwait(false);
    }

    /// <summary>
    /// The same in one round trip, for a store that is likely to be there. Null may also mean that this failed.
    /// </summary>
    public static async Task<StoreHeader?> TryReadAsync(Database database, CancellationToken cancellationToken)
    {
        try
        {
            var rows = await database
                .QueryAloneAsync(Select, row => Parse(database, row), cancellationToken)
                .ConfigureAwait(false);
            return rows is [var header] ? header : null;
        }
        catch (StoreException error) when (error.Code == ErrorCode.StoreFailure)
        {
            return null;
        }
    }

    public static async Task<StoreHeader> ReadAsync(Database database, CancellationToken cancellationToken)
    {
        var rows = await database.QueryAsync(Select, row => Parse(database, row), cancellationToken).ConfigureAwait(false);
        return rows is [var header] ? header : throw Clash(database, $"{database.Store}_store");
    }

    /// <summary>Also makes sure that the store is still of the schema that it had when it was opened.</summary>
    public static async Task<StoreHeader> ReadAsync(Database database, Schema schema, CancellationToken cancellationToken) =>
        await ReadAsync(database, cancellationToken).ConfigureAwait(false) is var header && header.Schema == schema
            ? header
            : throw new StoreException(
                $"the store '{database.Store}' has been replaced by one with another schema; open it again"
            );

    public static StoreException Clash(Database database, string name) =>
        new(
            $"the database has an object named '{name}' that is not part of a store named '{database.Store}'; "
                + "choose another store name"
        )
        {
            Code = ErrorCode.NameTaken,
        };

    /// <summary>Every format keeps the columns format, schema and generation, whatever else it changes.</summary>
    private static StoreHeader Parse(Database database, DbDataReader row)
    {
        var cells = new Dictionary<string, object>();
        for (var column = 0; column < row.FieldCount; column++)
            cells[row.GetName(column)] = row.GetValue(column);

        if (
            Integer("format") is not { } format
            || format < 1
            || Integer("generation") is not { } generation
            || cells.GetValueOrDefault("schema") is not string name
        )
        {
            throw Clash(database, $"{database.Store}_store");
        }

        if (format > StoreFormat.Newest)
        {
            throw new StoreException(
                $"the store '{database.Store}' has format {format}, and this version of XPathSql reads formats up to "
                    + $"{StoreFormat.Newest}; upgrade XPathSql"
            );
        }

        var schema =
            SchemaRegistry.Find(name)
            ?? throw new StoreException(
                $"the store '{database.Store}' has the schema '{name}', which this version of XPathSql lacks; upgrade XPathSql"
            );
        return Of(
            database.Kind,
            (int)format,
            schema,
            (int?)Integer("proxy_level"),
            cells.GetValueOrDefault("distributed") is true
        ) with
        {
            Generation = generation,
            HasTextIndex = cells.GetValueOrDefault("text_index") is true or 1L,
            IsReordered = cells.GetValueOrDefault("reordered") is 1L,
            HasSequenceIndex = cells.GetValueOrDefault("sequence_index") is true or 1L,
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
