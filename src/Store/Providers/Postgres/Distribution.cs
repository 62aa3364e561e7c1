using XPathSql.Admin;
using XPathSql.Catalog;
using XPathSql.Databases;
using XPathSql.Indexes;
using XPathSql.Storage;
using XPathSql.Views;

namespace XPathSql.Providers.Postgres;

/// <summary>Turns a store's tables into Citus tables, with each document's rows on one shard.</summary>
internal static class Distribution
{
    public const string ModifyMode = "citus.multi_shard_modify_mode";

    /// <summary>One connection to each worker. Only in this mode can a transaction change functions and tables.</summary>
    public const string Sequential = "sequential";

    public static async Task RequireCitusAsync(StoreSql sql)
    {
        if (!await sql.AnyAsync("SELECT 1 FROM pg_extension WHERE extname = 'citus'").ConfigureAwait(false))
            throw new StoreException(
                "a distributed store needs the Citus extension, and this database lacks it; run CREATE EXTENSION citus"
            );
    }

    /// <summary>Distributes a store, unless it is distributed already. Call it inside a write.</summary>
    public static async Task RunAsync(StoreSql sql)
    {
        await RequireCitusAsync(sql).ConfigureAwait(false);
        var header = await StoreDefinition.LockAsync(sql).ConfigureAwait(false);
        if (OptionalIndex.In(sql, header).FirstOrDefault() is { } index)
            throw new StoreException($"a distributed store cannot have a {index.Title}; drop that first");
        if (!header.Distributed)
            await sql.WithSettingAsync(ModifyMode, Sequential, () => ApplyAsync(sql, header)).ConfigureAwait(false);
    }

    /// <summary>Puts each row of a table on the shard of its document, whose id is in a column.</summary>
    public static Task ShardAsync(StoreSql sql, string identifier, string column) =>
        sql.ExecuteVerbatimAsync(
            $"SELECT create_distributed_table($1::regclass, '{column}', colocate_with => $2)",
            identifier,
            sql.Identifier("document")
        );

    private static async Task ApplyAsync(StoreSql sql, StoreHeader header)
    {
        const string document = "document";
        var all = header.Schema.TableNames(sql.Dialect, header.Format).ToList();
        var sharded = DocumentTable
            .OwnedTables(header.Schema)
            .Select(table => table.Name)
            .Append(KeyTable.Name)
            .Intersect(all)
            .ToList();

        // A distributed store is not concurrent, so the counts go back into the path table, and the index on names goes.
        await sql.ExecuteAllAsync(
                [
                    $"UPDATE {{path}} AS own SET nodes = own.nodes + changes.nodes FROM ({PathTable.Changes}) AS changes "
                        + "WHERE changes.path = own.id",
                    "DELETE FROM {census} WHERE doc < 0",
                    $"DROP INDEX IF EXISTS {{{StoreHeader.NameIndex}}}",
                ]
            )
            .ConfigureAwait(false);

        // Functions that were made before Citus was installed are not on the workers yet.
        foreach (
            var routine in header.Schema.Definition(sql.Dialect).Where(each => each.IsRoutine && each.Format <= header.Format)
        )
            await CallAsync("create_distributed_function($1::regproc::regprocedure)", routine.Name).ConfigureAwait(false);
        foreach (var table in all.Except([.. sharded, document]))
            await CallAsync("create_reference_table($1::regclass)", table).ConfigureAwait(false);
        await CallAsync("create_distributed_table($1::regclass, 'id', colocate_with => 'none')", document).ConfigureAwait(false);
        foreach (var table in sharded)
            await ShardAsync(sql, sql.Identifier(table), "doc").ConfigureAwait(false);
        await sql.ExecuteAsync("UPDATE {store} SET distributed = true, generation = generation + 1").ConfigureAwait(false);

        // Citus copies rows to the shards and leaves the originals on the coordinator.
        foreach (var table in sharded.Append(document))
            await CallAsync("truncate_local_data_after_distributing_table($1::regclass)", table).ConfigureAwait(false);
        var distributed = header with { Distributed = true, IsConcurrent = false };
        if (await MaterializedTables.FindAsync(sql, distributed).ConfigureAwait(false) is { Ddl: PostgresTableDdl ddl } tables)
        {
            foreach (var target in await tables.PresentAsync(tables.Groups).ConfigureAwait(false))
                await ddl.DistributeAsync(target.Table).ConfigureAwait(false);
        }

        Task CallAsync(string function, string argument) => sql.ExecuteAsync($"SELECT {function}", sql.Identifier(argument));
    }
}
