using XPathSql.Catalog;
using XPathSql.Databases;
using XPathSql.Schemas;
using XPathSql.Storage;

namespace XPathSql.Indexes;

internal interface IIndexServices
{
    TextIndex CreateTextIndex(StoreSql sql, StoreHeader header);

    /// <summary>The SQL after <c>INSERT INTO t</c> that draws up to <c>count</c> ids from the identity column.</summary>
    string NewIds(long count);
}

/// <summary>An index that a user can add and drop, within one transaction. Its DDL is a file under sql/.</summary>
internal abstract class OptionalIndex(StoreSql sql, StoreHeader header, string file)
{
    public abstract StoreIndex Kind { get; }

    /// <summary>The index's name in messages.</summary>
    public abstract string Title { get; }

    /// <summary>The names of its objects, as the database lists them.</summary>
    public string[] Names => [.. Ddl.Read(sql.Dialect, file).Select(statement => sql.NameOf(statement.Name))];

    /// <summary>The tables that take up its space.</summary>
    public virtual IEnumerable<string> Tables => Objects("TABLE").Select(table => table.Name);

    /// <summary>Why this store's schema cannot have the index; null if it can.</summary>
    public virtual string? Objection => null;

    protected StoreSql Sql => sql;

    protected StoreHeader Header => header;

    protected DocumentTable Documents => new(sql);

    /// <summary>What to do about damage.</summary>
    protected string Advice => $"drop the {Title} and add it again";

    public static OptionalIndex Of(StoreSql sql, StoreHeader header, StoreIndex kind) =>
        kind == StoreIndex.Text ? TextIndex.For(sql, header) : new SequenceIndex(sql, header);

    /// <summary>The indexes that the header lists.</summary>
    public static IEnumerable<OptionalIndex> In(StoreSql sql, StoreHeader header) =>
        IndexSet.Kinds.Where(header.Indexes.Has).Select(kind => Of(sql, header, kind));

    /// <summary>Checks that the database can build the index. Returns any other database schemas that its DDL needs.</summary>
    public virtual Task<string[]> PrepareAsync() => Task.FromResult<string[]>([]);

    /// <summary>Creates and fills the tables before it indexes them, which is several times as fast.</summary>
    public virtual async Task CreateAsync()
    {
        await CreateAllAsync("TABLE").ConfigureAwait(false);
        await FillAsync().ConfigureAwait(false);
        await CreateAllAsync("INDEX").ConfigureAwait(false);
    }

    public Task DropAsync() => sql.ExecuteAllAsync(Objects("TABLE").Reverse().Select(table => table.DropSql));

    /// <summary>Updates the index after documents have changed.</summary>
    public abstract Task UpdateAsync(DocumentChanges changes);

    public async Task<List<StoreProblem>> CheckAsync()
    {
        var present = await sql.FindObjectsAsync(Names).ConfigureAwait(false);
        return Names.Except(present, StringComparer.OrdinalIgnoreCase).ToList() is [_, ..] missing
            ? missing.ConvertAll(name => new StoreProblem(null, $"{name} is missing; {Advice}"))
            : await CheckContentsAsync().ConfigureAwait(false);
    }

    /// <summary>Indexes all the documents.</summary>
    protected abstract Task FillAsync();

    protected abstract Task<List<StoreProblem>> CheckContentsAsync();

    protected Task CreateAllAsync(string kind) => sql.ExecuteAllAsync(Objects(kind).Select(statement => statement.Sql));

    private IEnumerable<DdlStatement> Objects(string kind) =>
        Ddl.Read(sql.Dialect, file).Where(statement => statement.Creates == kind);
}
