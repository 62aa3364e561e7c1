using System.Globalization;

namespace XPathSql.Translator.Sql;

/// <summary>Where the two databases spell SQL differently.</summary>
internal abstract class Dialect
{
    public static readonly Dialect Sqlite = new SqliteDialect();
    public static readonly Dialect Postgres = new PostgresDialect();

    /// <summary>
    /// Has <c>LATERAL</c>, and needs it: its planner reorders plain range joins badly, so each probe is fenced off as a
    /// subquery. A database without it joins in the order written, and can be told which index to use.
    /// </summary>
    public abstract bool HasLateral { get; }

    public abstract string NoLimit { get; }

    public abstract string TypeName(SqlType type);

    public abstract string Null(SqlType type);

    public abstract string Real(double value);

    public abstract string String(string value);

    /// <summary>Membership in a short subquery, as a condition that drives index probes.</summary>
    public abstract SqlExpr Among(SqlExpr key, SqlQuery keys);

    protected static string Quote(string value) => $"'{value.Replace("'", "''", StringComparison.Ordinal)}'";

    protected static string Digits(double value) => value.ToString("R", CultureInfo.InvariantCulture);

    private sealed class SqliteDialect : Dialect
    {
        public override bool HasLateral => false;

        public override string NoLimit => "LIMIT -1 ";

        public override string TypeName(SqlType type) => type.ToString().ToUpperInvariant();

        public override string Null(SqlType type) => "NULL";

        public override string Real(double value) =>
            double.IsInfinity(value)
                ? value > 0
                    ? "9e999"
                    : "-9e999"
                : Digits(value) is var digits && digits.AsSpan().ContainsAny('.', 'E')
                    ? digits
                    : digits + ".0";

        // The sqlite3 shell drops a carriage return that ends a line, even inside quotes.
        public override string String(string value) =>
            value.Contains('\r', StringComparison.Ordinal)
                ? $"CAST(x'{Convert.ToHexString(System.Text.Encoding.UTF8.GetBytes(value))}' AS TEXT)"
                : Quote(value);

        public override SqlExpr Among(SqlExpr key, SqlQuery keys) => new SqlInQuery(key, keys);
    }

    private sealed class PostgresDialect : Dialect
    {
        public override bool HasLateral => true;

        public override string NoLimit => "";

        public override string TypeName(SqlType type) =>
            type switch
            {
                SqlType.Integer => "bigint",
                SqlType.Real => "float8",
                _ => "text",
            };

        public override string Null(SqlType type) => $"NULL::{TypeName(type)}";

        public override string Real(double value) =>
            double.IsFinite(value) && !double.IsNegative(value) ? $"{Digits(value)}::float8" : $"'{Digits(value)}'::float8";

        // An escape string reads the same whatever standard_conforming_strings says.
        public override string String(string value) =>
            value.AsSpan().ContainsAny('\\', '\r')
                ? "E" + Quote(value.Replace(@"\", @"\\", StringComparison.Ordinal).Replace("\r", @"\r", StringComparison.Ordinal))
                : Quote(value);

        // IN would become a join, which the planner is free to turn round.
        public override SqlExpr Among(SqlExpr key, SqlQuery keys) => key.Is(Terms.Fn("ANY", new SqlArray(keys)));
    }
}
