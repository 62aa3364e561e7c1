using System.Data;
using System.Data.Common;
using XPathSql.Admin;
using XPathSql.Catalog;
using XPathSql.Databases;
using XPathSql.Indexes;
using XPathSql.Storage;
using XPathSql.Views;
using XPathSql.Writing;

namespace XPathSql.Providers;

/// <summary>All that a provider must supply: the services that each layer has declared.</summary>
internal interface IAllServices
    : ICatalogServices,
        IStorageServices,
        IIndexServices,
        IViewServices,
        ILoadServices,
        IAdminServices;

/// <summary>The only place that tells which database a connection or a dialect is.</summary>
internal static class ProviderList
{
    private static readonly Provider Sqlite = new Sqlite.SqliteProvider();
    private static readonly Provider Postgres = new Postgres.PostgresProvider();

    public static Provider For(SqlDialect dialect) => dialect == SqlDialect.Sqlite ? Sqlite : Postgres;

    /// <summary>Providers name their drivers only inside methods, so a process that uses SQLite never loads Npgsql.</summary>
    public static Provider For(DbConnection connection) =>
        Sqlite.Owns(connection) ? Sqlite
        : Postgres.Owns(connection) ? Postgres
        : throw new ArgumentException(
            $"a {connection.GetType().Name} is not a SqliteConnection or an NpgsqlConnection; if it wraps one, pass that one "
                + "(MiniProfiler has it as WrappedConnection), and the store joins whatever transaction is open on it",
            nameof(connection)
        );

    public static Database Attach(DbConnection connection, XmlStoreOptions options) =>
        connection.State.HasFlag(ConnectionState.Open)
            ? For(connection).Attach(connection, options)
            : throw new ArgumentException("the connection must be open", nameof(connection));
}
