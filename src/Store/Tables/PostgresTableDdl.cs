using System.Data.Common;
using Npgsql;
using XPathSql.Catalog;
using XPathSql.Databases;
using XPathSql.Translator.Dialects;
using XPathSql.Translator.Sql;

namespace XPathSql.Tables;

internal sealed class PostgresTableDdl : TableDdl
{
    private readonly string schema;
    private readonly bool isDistributed;

    private PostgresTableDdl(Database database, string schema, bool isDistributed, CancellationToken cancellationToken)
        : base(database, Dialect.Postgres, schema, cancellationToken) =>
        (this.schema, this.isDistributed) = (schema, isDistributed);

    public static async Task<PostgresTableDdl> BesideStoreAsync(
        PostgresDatabase database,
        StoreHeader header,
        CancellationToken cancellationToken
    )
    {
        var home = await StoreHome.FindAsync(database, cancellationToken).ConfigureAwait(false);
        return new(database, home.Schema, header.Distributed, cancellationToken);
    }

    public override async Task<List<string>> FindAsync(IEnumerable<TableDefinition> tables)
    {
        List<string> found = [];
        foreach (var some in tables.Select(table => table.Name).Chunk(SqlList.Longest))
        {
            found.AddRange(
                await TextsAsync(
                        "SELECT relname::text FROM pg_catalog.pg_class AS t JOIN pg_catalog.pg_attribute ON attrelid = t.oid "
                            + "WHERE relnamespace = $1::regnamespace AND relkind = 'r' "
                            + $"AND attname = '{TableDefinition.Document}' "
                            + $"AND relname = ANY(ARRAY[{SqlList.Parameters(some.Length, after: 1)}]::name[])",
                        [schema, .. some]
                    )
                    .ConfigureAwait(false)
            );
        }

        return found;
    }

    public override async Task<string?> ReferrerAsync(string table) =>
        (
            await TextsAsync(
                    "SELECT conrelid::regclass::text FROM pg_catalog.pg_constraint WHERE confrelid = $1::regclass",
                    Identifier(table)
                )
                .ConfigureAwait(false)
        ).FirstOrDefault();

    public override bool IsRefusal(DbException error) =>
        error is PostgresException { InvariantSeverity: "ERROR", SqlState: var state }
        && state != PostgresErrorCodes.QueryCanceled
        && state is not (PostgresErrorCodes.SerializationFailure or PostgresErrorCodes.DeadlockDetected);

    public override async Task CreateAsync(TableDefinition table)
    {
        await base.CreateAsync(table).ConfigureAwait(false);

        // A published table refuses deletes without a replica identity.
        await RunAsync($"ALTER TABLE {Identifier(table.Name)} REPLICA IDENTITY FULL").ConfigureAwait(false);
        if (isDistributed)
            await ShardAsync(table).ConfigureAwait(false);
    }

    /// <summary>For a table that was made before its store was distributed.</summary>
    public async Task DistributeAsync(TableDefinition table)
    {
        await DropKeyAsync(table).ConfigureAwait(false);
        await ShardAsync(table).ConfigureAwait(false);
        await AddIndexesAsync(table).ConfigureAwait(false);
        await TextsAsync("SELECT truncate_local_data_after_distributing_table($1::regclass)::text", Identifier(table.Name))
            .ConfigureAwait(false);
    }

    public override async Task ReshapeAsync(TableDefinition old, TableDefinition table)
    {
        await RunAsync($"DELETE FROM {Identifier(old.Name)}").ConfigureAwait(false);
        foreach (var before in old.Columns)
        {
            var (start, column) = ($"ALTER TABLE {Identifier(old.Name)}", SqlText.Quoted(before.Name));
            if (table.Find(before.Name) is not { } after)
                await RunAsync($"{start} DROP COLUMN {column}").ConfigureAwait(false);
            else if (TypeOf(after) != TypeOf(before))
                await RunAsync($"{start} ALTER COLUMN {column} TYPE {TypeOf(after)} USING NULL").ConfigureAwait(false);
        }

        await AddColumnsAsync(old, table).ConfigureAwait(false);
    }

    public override Task AnalyzeAsync(TableDefinition table) => RunAsync($"ANALYZE {Identifier(table.Name)}");

    /// <summary>On Citus a key must have the column that the table is sharded by.</summary>
    protected override async Task AddKeyAsync(TableDefinition table, string column)
    {
        const string keys = "SELECT conname::text FROM pg_catalog.pg_constraint WHERE conrelid = $1::regclass AND contype = 'p'";
        if (await TextsAsync(keys, Identifier(table.Name)).ConfigureAwait(false) is [])
            await RunAsync(
                    $"ALTER TABLE {Identifier(table.Name)} ADD CONSTRAINT {SqlText.Quoted(KeyName(table))} "
                        + $"PRIMARY KEY ({SqlText.Quoted(column)}{(isDistributed ? $", {TableDefinition.Document}" : "")})"
                )
                .ConfigureAwait(false);
    }

    protected override async Task DropKeyAsync(TableDefinition table)
    {
        if (table.Key() is not { } column)
            return;
        await RunAsync($"ALTER TABLE {Identifier(table.Name)} DROP CONSTRAINT IF EXISTS {SqlText.Quoted(KeyName(table))}")
            .ConfigureAwait(false);
        await RunAsync($"ALTER TABLE {Identifier(table.Name)} ALTER COLUMN {SqlText.Quoted(column)} DROP NOT NULL")
            .ConfigureAwait(false);
    }

    /// <summary>A list is indexed by its items.</summary>
    protected override string IndexOn(TableDefinition table, string column, string index) =>
        $"{SqlText.Quoted(index)} ON {Identifier(table.Name)} "
        + $"USING {(table.Find(column)?.Type == XPathColumnType.List ? "gin" : "btree")} ({SqlText.Quoted(column)})";

    private Task ShardAsync(TableDefinition table) =>
        Database.ExecuteVerbatimAsync(
            $"SELECT create_distributed_table($1::regclass, '{TableDefinition.Document}', colocate_with => $2)",
            Token,
            Identifier(table.Name),
            Database.Expand("{document}")
        );
}
