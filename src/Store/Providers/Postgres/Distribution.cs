using XPathSql.Admin;
using XPathSql.Catalog;
using XPathSql.Databases;
using XPathSql.Indexes;
using XPathSql.Schemas;
using XPathSql.Storage;
using XPathSql.Views;

namespace XPathSql.Providers.Postgres;

/// <summary>Turns a store's tables into Citus tables, with each document's rows on one shard.</summary>
internal static class Distribution
{
    public const string ModifyMode = "citus.multi_shard_modify_mode";

    /// <summary>
    /// Functions and tables can be changed on the workers in one transaction only over one connection to each. Returns the mode
    /// that was in force.
    /// </summary>
    public static Task<string> UseOneConnectionAsync(PostgresDatabase database, CancellationToken cancellationToken) =>
        database.SetLocalAsync(ModifyMode, "sequential", cancellationToken);

    public static async Task RequireCitusAsync(Database database, CancellationToken cancellationToken)
    {
        if (database.Kind == DatabaseKind.Sqlite)
            throw new StoreException("a distributed store needs PostgreSQL with the Citus extension, and this is SQLite");
        if (
            await database
                .IntegerAsync("SELECT 1 FROM pg_extension WHERE extname = 'citus'", cancellationToken)
                .ConfigureAwait(false)
            is null
        )
        {
            throw new StoreException(
                "a distributed store needs the Citus extension, and this database lacks it; run CREATE EXTENSION citus"
            );
        }
    }

    /// <summary>Distributes a store that exists, unless it is so already, and returns what it then is.</summary>
    public static Task<StoreHeader> RunAsync(Database database, CancellationToken cancellationToken) =>
        database.WriteAsync(
            async _ =>
            {
                await RequireCitusAsync(database, cancellationToken).ConfigureAwait(false);
                var header = await StoreDefinition.LockAsync(database, cancellationToken).ConfigureAwait(false);
                if (OptionalIndex.In(header).FirstOrDefault() is { } index)
                    throw new StoreException($"a distributed store cannot have a {index.Title}; drop that first");
                if (!header.Distributed)
                    await ApplyAsync((PostgresDatabase)database, header, cancellationToken).ConfigureAwait(false);
                return await StoreHeader.ReadAsync(database, cancellationToken).ConfigureAwait(false);
            },
            cancellationToken
        );

    /// <summary>Puts each row of one of the store's tables on the shard of its document.</summary>
    public static Task ShardAsync(Database database, string table, CancellationToken cancellationToken) =>
        database.ExecuteAsync(
            "SELECT create_distributed_table($1::regclass, 'doc', colocate_with => $2)",
            cancellationToken,
            database.Expand($"{{{table}}}"),
            database.Expand("{document}")
        );

    public static async Task ApplyAsync(PostgresDatabase database, StoreHeader header, CancellationToken cancellationToken)
    {
        const string document = "document";
        var all = header.Schema.TableNames(database.Kind, header.Format).ToList();
        var sharded = DocumentTable
            .OwnedTables(header.Schema)
            .Select(table => table.Name)
            .Append(KeyTable.Name)
            .Intersect(all)
            .ToList();
        var routines = header
            .Schema.Definition(database.Kind)
            .Where(statement => statement.IsRoutine && statement.Format <= header.Format);
        var mode = await UseOneConnectionAsync(database, cancellationToken).ConfigureAwait(false);

        await new CountChanges(database, cancellationToken).FoldAsync().ConfigureAwait(false);
        await database.ExecuteAsync($"DROP INDEX IF EXISTS {{{DocumentTable.Key}}}", cancellationToken).ConfigureAwait(false);

        // Functions that were made before Citus was installed are not on the workers yet.
        foreach (var routine in routines)
            await CallAsync("create_distributed_function($1::regproc::regprocedure)", routine.Name).ConfigureAwait(false);
        foreach (var table in all.Except([.. sharded, document]))
            await CallAsync("create_reference_table($1::regclass)", table).ConfigureAwait(false);
        await CallAsync("create_distributed_table($1::regclass, 'id', colocate_with => 'none')", document).ConfigureAwait(false);
        foreach (var table in sharded)
            await ShardAsync(database, table, cancellationToken).ConfigureAwait(false);

        await database
            .ExecuteAsync("UPDATE {store} SET distributed = true, generation = generation + 1", cancellationToken)
            .ConfigureAwait(false);

        // Citus copies rows to the shards and leaves the originals on the coordinator.
        foreach (var table in sharded.Append(document))
            await CallAsync("truncate_local_data_after_distributing_table($1::regclass)", table).ConfigureAwait(false);
        if (
            await MaterializedTables
                .FindAsync(database, header with { Distributed = true, IsConcurrent = false }, cancellationToken)
                .ConfigureAwait(false) is
            { Ddl: PostgresTableDdl ddl } tables
        )
        {
            foreach (var target in await tables.PresentAsync(tables.Groups).ConfigureAwait(false))
                await ddl.DistributeAsync(target.Table).ConfigureAwait(false);
        }

        await database.SetLocalAsync(ModifyMode, mode, cancellationToken).ConfigureAwait(false);

        Task CallAsync(string function, params string[] objects) =>
            database.ExecuteAsync(
                $"SELECT {function}",
                cancellationToken,
                [.. objects.Select(name => database.Expand($"{{{name}}}"))]
            );
    }
}
