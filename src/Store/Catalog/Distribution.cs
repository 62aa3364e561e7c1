using XPathSql.Databases;
using XPathSql.Schemas;

namespace XPathSql.Catalog;

/// <summary>Turns a store's tables into Citus tables, with each document's rows on one shard.</summary>
internal static class Distribution
{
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

    public static async Task ApplyAsync(Database database, Schema schema, CancellationToken cancellationToken)
    {
        const string document = "document";
        var definition = schema.Definition(database.Kind);
        var sharded = DocumentTable.OwnedTables(schema).Select(table => table.Name).ToList();
        var tables = definition.Where(statement => statement.Creates == "TABLE").Select(statement => statement.Name);

        // Functions and tables can be created on the workers in one transaction only over one connection to each.
        var mode = await SetModeAsync("sequential").ConfigureAwait(false);

        // Functions that were made before Citus was installed are not on the workers yet.
        foreach (var routine in definition.Where(statement => statement.IsRoutine))
            await CallAsync("create_distributed_function($1::regproc::regprocedure)", routine.Name).ConfigureAwait(false);
        foreach (var table in tables.Except([.. sharded, document]))
            await CallAsync("create_reference_table($1::regclass)", table).ConfigureAwait(false);
        await CallAsync("create_distributed_table($1::regclass, 'id', colocate_with => 'none')", document).ConfigureAwait(false);
        foreach (var table in sharded)
        {
            await CallAsync("create_distributed_table($1::regclass, 'doc', colocate_with => $2)", table, document)
                .ConfigureAwait(false);
        }

        await database
            .ExecuteAsync("UPDATE {store} SET distributed = true, generation = generation + 1", cancellationToken)
            .ConfigureAwait(false);

        // Citus copies rows to the shards and leaves the originals on the coordinator.
        foreach (var table in sharded.Append(document))
            await CallAsync("truncate_local_data_after_distributing_table($1::regclass)", table).ConfigureAwait(false);
        await SetModeAsync(mode).ConfigureAwait(false);

        Task CallAsync(string function, params string[] objects) =>
            database.ExecuteAsync(
                $"SELECT {function}",
                cancellationToken,
                [.. objects.Select(name => database.Expand($"{{{name}}}"))]
            );

        // Returns the mode that was in force.
        async Task<string> SetModeAsync(string value) =>
            (
                await database
                    .QueryAsync(
                        "SELECT current_setting($1), set_config($1, $2, true)",
                        row => row.GetString(0),
                        cancellationToken,
                        "citus.multi_shard_modify_mode",
                        value
                    )
                    .ConfigureAwait(false)
            )[0];
    }
}
