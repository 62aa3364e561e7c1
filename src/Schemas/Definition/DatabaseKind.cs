namespace XPathSql.Schemas;

internal enum DatabaseKind
{
    Sqlite,
    Postgres,
}
