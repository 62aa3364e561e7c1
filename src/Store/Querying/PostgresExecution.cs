using System.Data.Common;
using Npgsql;
using XPathSql.Databases;

namespace XPathSql.Querying;

internal static class PostgresExecution
{
    /// <summary>
    /// Settings for one statement. Every probe in it is small and meant for an index, but the planner, which guesses at
    /// correlated ranges, would compile them, cache them or build bitmaps for them. The store's own table is locked first, as
    /// dropping the store does, so that the two cannot deadlock.
    /// </summary>
    public static string Preamble(Database database, bool distributed) =>
        (distributed ? "SET LOCAL citus.propagate_set_commands = local;" : database.Expand("LOCK {store} IN ACCESS SHARE MODE;"))
        + "SET LOCAL jit = off; SET LOCAL enable_seqscan = off; SET LOCAL enable_bitmapscan = off;"
        + "SET LOCAL enable_memoize = off; SET LOCAL max_parallel_workers_per_gather = 0;"
        + "SET LOCAL plan_cache_mode = force_generic_plan;\n";

    public static Task PrepareAsync(DbCommand command, CancellationToken cancellationToken) =>
        ((NpgsqlCommand)command).IsPrepared ? Task.CompletedTask : command.PrepareAsync(cancellationToken);

    public static Task UnprepareAsync(DbCommand command) =>
        command is NpgsqlCommand { IsPrepared: true } prepared ? prepared.UnprepareAsync() : Task.CompletedTask;

    /// <summary>Class 54 is "program limit exceeded".</summary>
    public static bool IsTooComplex(DbException error) => error.SqlState is "54001" or "54011" or "54023";

    /// <summary>"Feature not supported", or the internal error that Citus gives for some of the same statements.</summary>
    public static bool IsRefusedByCitus(Exception error) => error is DbException { SqlState: "0A000" or "XX000" };
}
