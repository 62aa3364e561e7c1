namespace XPathSql.Tests.Support;

public enum Engine
{
    Sqlite,
    Postgres,
}
