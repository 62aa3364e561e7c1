using System.Text.RegularExpressions;
using XPathSql.Catalog;
using XPathSql.Databases;
using XPathSql.Providers.Postgres;
using XPathSql.Providers.Sqlite;
using XPathSql.Schemas;
using XPathSql.Storage;

namespace XPathSql.Views;

/// <summary>
/// Creates and drops views, and keeps the list of those that belong to the store. A view is the store's only if it is listed and
/// reads the store, since a user may have dropped a listed one and given its name to one of their own.
/// </summary>
internal abstract partial class ViewCatalog(Database database)
{
    /// <summary>Whether a view's query can ask which documents a row-level policy shows to its reader.</summary>
    public virtual bool CanCheckPolicy => false;

    public static ViewCatalog For(Database database, StoreHeader header) =>
        database is PostgresDatabase server ? new PostgresViews(server, header) : new SqliteViews((SqliteDatabase)database);

    public static void Validate(Database database, string name, IEnumerable<XPathColumn> columns)
    {
        if (!StoredText.IsValid(name))
            throw new ArgumentException("a view's name cannot be empty or hold NUL");
        if (
            database.Kind == DatabaseKind.Postgres
            && columns.Select(column => column.Name).Append(name).FirstOrDefault(each => !SqlNames.Fits(each)) is { } tooLong
        )
            throw new ArgumentException($"the name '{tooLong}' is longer than PostgreSQL's {SqlNames.Longest} bytes");
    }

    /// <summary>Those who change views take turns. Loads and queries go on meanwhile.</summary>
    public static Task ChangeAsync(Database database, Func<ViewCatalog, Task> change, CancellationToken cancellationToken) =>
        database.WriteAsync(
            async () =>
            {
                var header = await StoreHeader.ReadAsync(database, cancellationToken).ConfigureAwait(false);
                if (database.Kind == DatabaseKind.Postgres)
                    await database
                        .ExecuteAsync("LOCK TABLE {view} IN SHARE ROW EXCLUSIVE MODE", cancellationToken)
                        .ConfigureAwait(false);
                await database.InOwnSchemaAsync(() => change(For(database, header)), cancellationToken).ConfigureAwait(false);
            },
            cancellationToken
        );

    /// <summary>What its maker should know of a view with this query, if anything.</summary>
    public virtual string? WarningAbout(string query) => null;

    public abstract Task CreateAsync(string name, string query, CancellationToken cancellationToken);

    public async Task DropAsync(string name, CancellationToken cancellationToken)
    {
        if (!StoredText.IsValid(name) || !await TryDropAsync(name, cancellationToken).ConfigureAwait(false))
            throw new StoreException($"the store '{database.Store}' has no view named '{name}'")
            {
                Code = ErrorCode.ViewNotFound,
            };
    }

    /// <summary>Leaves the list as it is, for the store to drop.</summary>
    public abstract Task DropAllAsync(CancellationToken cancellationToken);

    /// <summary>Also takes off the list a view that is no longer there.</summary>
    public abstract Task<bool> TryDropAsync(string name, CancellationToken cancellationToken);

    /// <summary>
    /// For an upgrade: marks the views whose SQL works out <c>generate-id()</c> as the earlier formats did, and returns their
    /// names.
    /// </summary>
    public async Task<List<string>> MarkOldKeysAsync(CancellationToken cancellationToken)
    {
        List<string> marked = [];
        foreach (var (name, sql) in await DefinitionsAsync(cancellationToken).ConfigureAwait(false))
        {
            const string mark = "UPDATE {view} SET old_keys = true WHERE name = $1";
            if (
                KeyInSql().IsMatch(sql)
                && !sql.Contains($"_{KeyTable.Name}", StringComparison.Ordinal)
                && await database.ExecuteAsync(mark, cancellationToken, name).ConfigureAwait(false) > 0
            )
                marked.Add(name);
        }
        return marked;
    }

    /// <summary>The views that read the store, each with its SQL as the database has it.</summary>
    protected abstract Task<List<(string Name, string Sql)>> DefinitionsAsync(CancellationToken cancellationToken);

    protected async Task RequireFreeAsync(string name, CancellationToken cancellationToken)
    {
        if (await database.FindObjectsAsync([name], cancellationToken).ConfigureAwait(false) is [var taken, ..])
            throw new StoreException(
                $"the database has an object named '{taken}' that is not one of this store's views; choose another name"
            )
            {
                Code = ErrorCode.NameTaken,
            };
    }

    /// <summary>The start of <c>'d' || document || 'n' || node</c>, as either database prints it.</summary>
    [GeneratedRegex(@"'d'(::text)?\s*\|\|[^|]+\|\|\s*'n'")]
    private static partial Regex KeyInSql();
}
