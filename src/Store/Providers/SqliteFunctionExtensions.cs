using System.Data.Common;
using XPathSql.Providers;

namespace XPathSql;

/// <summary>Lets your own connection run the statements and views that call this library's SQLite functions.</summary>
public static class SqliteFunctionExtensions
{
    /// <summary>
    /// Adds the functions that <see cref="SqlTranslation.CustomOperations"/> needs to a SQLite connection, open or not. They stay
    /// for the life of the connection object, however often it is closed and opened. A second call does nothing, and nor does
    /// one on PostgreSQL, where a store's functions are in the database.
    /// </summary>
    /// <example><code>db.Database.GetDbConnection().AddXPathFunctions();</code></example>
    /// <exception cref="ArgumentException">It is not a <c>SqliteConnection</c> or an <c>NpgsqlConnection</c>.</exception>
    public static void AddXPathFunctions(this DbConnection connection)
    {
        ArgumentNullException.ThrowIfNull(connection);
        ProviderList.For(connection).AddFunctions(connection);
    }
}
