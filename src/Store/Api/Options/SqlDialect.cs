using XPathSql.Schemas;

namespace XPathSql;

/// <summary>A database to write SQL for.</summary>
public enum SqlDialect
{
    /// <summary>SQLite 3.40 or later.</summary>
    Sqlite,

    /// <summary>PostgreSQL 14 or later.</summary>
    Postgres,
}

internal static class SqlDialects
{
    public static DatabaseKind Kind(this SqlDialect dialect) =>
        dialect == SqlDialect.Sqlite ? DatabaseKind.Sqlite : DatabaseKind.Postgres;

    public static string? SchemaOf(this SqlDialect dialect, XmlStoreOptions store) =>
        dialect == SqlDialect.Sqlite ? null : store.DatabaseSchema;
}
