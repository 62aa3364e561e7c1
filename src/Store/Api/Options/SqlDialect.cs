namespace XPathSql;

/// <summary>A database to write SQL for.</summary>
public enum SqlDialect
{
    /// <summary>SQLite 3.40 or later.</summary>
    Sqlite,

    /// <summary>PostgreSQL 14 or later.</summary>
    Postgres,
}
