using System.Data.Common;
using Npgsql;
using XPathSql.Catalog;
using XPathSql.Databases;

namespace XPathSql.Providers.Postgres;

/// <summary>What PostgreSQL's errors mean for a store.</summary>
internal static class PostgresErrors
{
    public static bool Is(DbException error, Failure failure) =>
        failure switch
        {
            // Class 54 is "program limit exceeded".
            Failure.TooComplex => error.SqlState is "54001" or "54011" or "54023",
            Failure.MissingObject => error.SqlState
                is PostgresErrorCodes.UndefinedTable
                    or PostgresErrorCodes.UndefinedFunction
                    or PostgresErrorCodes.InvalidSchemaName,
            Failure.MissingTable => error.SqlState == PostgresErrorCodes.UndefinedTable,
            Failure.LostStatement => error.SqlState
                is PostgresErrorCodes.InvalidSqlStatementName
                    or PostgresErrorCodes.DuplicatePreparedStatement,

            // Citus gives an internal error for some of the statements that it does not support.
            Failure.NotShardable => error.SqlState is PostgresErrorCodes.FeatureNotSupported or PostgresErrorCodes.InternalError,
            _ => error.SqlState == PostgresErrorCodes.ForeignKeyViolation,
        };

    public static ErrorCode CodeOf(DbException error) =>
        error switch
        {
            { InnerException: TimeoutException } or { SqlState: PostgresErrorCodes.QueryCanceled } => ErrorCode.Timeout,
            { IsTransient: true } => ErrorCode.Transient,
            _ => ErrorCode.StoreFailure,
        };

    public static string Explain(DbException error, string store) =>
        error switch
        {
            PostgresException { SqlState: PostgresErrorCodes.SerializationFailure } =>
                "another connection changed the store after this transaction began; roll it back and try again",
            PostgresException { SqlState: PostgresErrorCodes.InFailedSqlTransaction } =>
                "the connection's transaction has already failed; roll it back first",
            PostgresException { SqlState: PostgresErrorCodes.LockNotAvailable } =>
                "another connection kept the store locked past the command timeout or lock_timeout; "
                    + "try again when it has finished",
            PostgresException { Routine: "CheckCmdReplicaIdentity" } server =>
                $"PostgreSQL: {server.MessageText}; {StoreFormat.HowToGet(2, store)}",
            PostgresException { SqlState: PostgresErrorCodes.DependentObjectsStillExist, Detail: { } detail } server
                when !detail.StartsWith("Detail redacted", StringComparison.Ordinal) =>
                $"PostgreSQL: {server.MessageText}: {detail}",
            PostgresException { SqlState: PostgresErrorCodes.ActiveSqlTransaction } server
                when server.MessageText.Contains("multiple connections", StringComparison.Ordinal) =>
                $"Citus: {server.MessageText}; begin the transaction with SET LOCAL {Distribution.ModifyMode} = sequential",
            PostgresException { InvariantSeverity: "FATAL" or "PANIC" } server =>
                $"PostgreSQL ended the connection: {server.MessageText}",
            PostgresException server => $"PostgreSQL: {server.MessageText}",
            NpgsqlOperationInProgressException =>
                "the connection is busy with another command; finish or dispose its result first",
            _ => $"the connection to PostgreSQL failed: {(error.InnerException ?? error).Message}",
        };
}
