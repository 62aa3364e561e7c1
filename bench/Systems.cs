namespace XPathSql.Bench;

/// <summary>The names of what is measured. A variant of the product adds words to its database's name.</summary>
internal static class Systems
{
    public const string Sqlite = "sqlite";
    public const string Postgres = "postgres";
    public const string BaseX = "basex";
    public const string XPathDocument = "xpathdocument";
    public const string Xmllint = "xmllint";
    public const string PostgresXPath = "pg-xpath";

    public static readonly string[] All = [Sqlite, Postgres, BaseX, XPathDocument, Xmllint, PostgresXPath];

    public static bool IsProduct(string system) => system.Split(' ')[0] is Sqlite or Postgres;
}
