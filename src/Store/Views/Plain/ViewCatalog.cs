using System.Text.RegularExpressions;
using XPathSql.Catalog;
using XPathSql.Databases;
using XPathSql.Storage;

namespace XPathSql.Views;

/// <summary>
/// Creates and drops views, and keeps the list of the store's views. A view belongs to the store only if it is listed and reads
/// the store's tables. A user may have dropped a listed view and reused its name.
/// </summary>
internal abstract partial class ViewCatalog(StoreSql sql)
{
    /// <summary>Whether a view's query can ask which documents a row-level policy shows to its reader.</summary>
    public virtual bool CanCheckPolicy => false;

    protected StoreSql Sql => sql;

    public static ViewCatalog For(StoreSql sql, StoreHeader header) =>
        sql.Services<IViewServices>().CreateViewCatalog(sql, header);

    public static void Validate(StoreSql sql, string name, IEnumerable<XPathColumn> columns)
    {
        if (!StoredText.IsValid(name))
            throw new ArgumentException("a view's name cannot be empty or hold NUL");
        if (
            sql.Provider.CutsLongNames
            && columns.Select(column => column.Name).Append(name).FirstOrDefault(each => !SqlNames.Fits(each)) is { } tooLong
        )
            throw new ArgumentException($"the name '{tooLong}' is longer than {sql.Dialect.Name}'s {SqlNames.Longest} bytes");
    }

    /// <summary>Runs a change of views. Such changes wait for each other, while loads and queries go on.</summary>
    public static Task ChangeAsync(StoreSql sql, Func<ViewCatalog, Task> change) =>
        sql.WriteAsync(async _ =>
        {
            var views = For(sql, await StoreHeader.ReadAsync(sql).ConfigureAwait(false));
            await views.InTurnAsync(() => change(views)).ConfigureAwait(false);
            return true;
        });

    /// <summary>A warning for whoever creates a view with this query; null if there is none.</summary>
    public virtual string? WarningAbout(string query) => null;

    public abstract Task CreateAsync(string name, string query);

    public async Task DropAsync(string name)
    {
        if (!StoredText.IsValid(name) || !await TryDropAsync(name).ConfigureAwait(false))
            throw new StoreException($"the store '{sql.Store}' has no view named '{name}'") { Code = ErrorCode.ViewNotFound };
    }

    /// <summary>Drops all the store's views. The list is left as it is, since it is dropped with the store.</summary>
    public abstract Task DropAllAsync();

    /// <summary>Drops a view if the store has it. A listed view that no longer exists is taken off the list too.</summary>
    public abstract Task<bool> TryDropAsync(string name);

    /// <summary>
    /// For an upgrade: marks the views whose SQL works out <c>generate-id()</c> as the earlier formats did, and returns their
    /// names.
    /// </summary>
    public async Task<List<string>> MarkOldKeysAsync()
    {
        List<string> marked = [];
        foreach (var (name, text) in await DefinitionsAsync().ConfigureAwait(false))
        {
            const string mark = "UPDATE {view} SET old_keys = true WHERE name = $1";
            if (
                KeyInSql().IsMatch(text)
                && !text.Contains($"_{KeyTable.Name}", StringComparison.Ordinal)
                && await sql.ExecuteAsync(mark, name).ConfigureAwait(false) > 0
            )
                marked.Add(name);
        }
        return marked;
    }

    /// <summary>Waits for other changes of views, then runs the work with the store's database schema as the default.</summary>
    protected virtual Task InTurnAsync(Func<Task> work) => work();

    /// <summary>The views that read the store, each with its SQL as the database has it.</summary>
    protected abstract Task<List<(string Name, string Sql)>> DefinitionsAsync();

    protected async Task RequireFreeAsync(string name)
    {
        if (await sql.FindObjectsAsync([name]).ConfigureAwait(false) is [var taken, ..])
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
