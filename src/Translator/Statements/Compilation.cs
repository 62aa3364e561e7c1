using XPathSql.Translator.Backend;
using XPathSql.Translator.Sql;
using static XPathSql.Translator.Sql.Terms;

namespace XPathSql.Translator.Statements;

/// <summary>Turns off JIT in a standalone statement. PostgreSQL would spend about a second compiling it.</summary>
internal static class Compilation
{
    private const int FormatWithFunctions = 2;

    /// <summary>
    /// The functions are explained in sql/postgres/functions.sql. Citus would call them on the coordinator only.
    /// </summary>
    public static SqlQuery Avoid(SqlQuery statement, PlanScope scope) =>
        statement is SqlSelect select
        && scope.Target
            is { Standalone: true, Distributed: false, Dialect.CompilesCostlyStatements: true, Format: >= FormatWithFunctions }
            ? select with
            {
                Where = [.. select.Where, new SqlScalar(Select(Fn(scope.Name("resume_jit"), Fn(scope.Name("pause_jit")))))],
            }
            : statement;
}
