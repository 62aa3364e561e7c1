using System.Text;
using XPathSql.Databases;
using XPathSql.Schemas;
using XPathSql.Translator.Sql;

namespace XPathSql.Catalog;

/// <summary>Creates and drops views, and keeps the list of those that belong to the store.</summary>
internal static class ViewCatalog
{
    /// <summary>PostgreSQL would cut a longer identifier without a word.</summary>
    private const int LongestPostgresName = 63;

    public static Task CreateAsync(
        Database database,
        string name,
        string[] columns,
        string query,
        CancellationToken cancellationToken
    )
    {
        if (!StoredText.IsValid(name))
            throw new ArgumentException("a view's name cannot be empty or hold NUL");
        if (
            database.Kind == DatabaseKind.Postgres
            && columns.Append(name).FirstOrDefault(each => Encoding.UTF8.GetByteCount(each) > LongestPostgresName) is { } tooLong
        )
            throw new ArgumentException($"the name '{tooLong}' is longer than PostgreSQL's {LongestPostgresName} bytes");
        return database.WriteAsync(
            async () =>
            {
                await TryDropAsync(database, name, cancellationToken).ConfigureAwait(false);
                if (await database.FindObjectsAsync([name], cancellationToken).ConfigureAwait(false) is [var taken, ..])
                    throw new StoreException(
                        $"the database has an object named '{taken}' that is not one of this store's views; choose another name"
                    );
                await database
                    .ExecuteVerbatimAsync($"CREATE VIEW {SqlText.Quoted(name)} AS\n{query}", cancellationToken)
                    .ConfigureAwait(false);

                // SQLite checks a view only when it is read.
                await database
                    .ExecuteVerbatimAsync($"SELECT * FROM {SqlText.Quoted(name)} LIMIT 0", cancellationToken)
                    .ConfigureAwait(false);
                await database.ExecuteAsync("INSERT INTO {view} VALUES ($1)", cancellationToken, name).ConfigureAwait(false);
            },
            cancellationToken
        );
    }

    public static Task DropAsync(Database database, string name, CancellationToken cancellationToken) =>
        database.WriteAsync(
            async () =>
            {
                if (!StoredText.IsValid(name) || !await TryDropAsync(database, name, cancellationToken).ConfigureAwait(false))
                    throw new StoreException($"the store '{database.Store}' has no view named '{name}'");
            },
            cancellationToken
        );

    private static async Task<bool> TryDropAsync(Database database, string name, CancellationToken cancellationToken)
    {
        if (await database.ExecuteAsync("DELETE FROM {view} WHERE name = $1", cancellationToken, name).ConfigureAwait(false) == 0)
            return false;
        await database
            .ExecuteVerbatimAsync($"DROP VIEW IF EXISTS {SqlText.Quoted(name)}", cancellationToken)
            .ConfigureAwait(false);
        return true;
    }
}
