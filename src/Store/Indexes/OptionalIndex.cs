using XPathSql.Catalog;
using XPathSql.Databases;
using XPathSql.Providers.Postgres;
using XPathSql.Schemas;
using XPathSql.Storage;
using XPathSql.Views;

namespace XPathSql.Indexes;

/// <summary>
/// One kind of index that a user can add and drop, each in one transaction. Readers go on meanwhile, and writers wait.
/// </summary>
internal abstract class OptionalIndex
{
    private const int FirstFormat = 2;

    public static IReadOnlyList<OptionalIndex> All { get; } = [new TextIndexDefinition(), new SequenceIndexDefinition()];

    public abstract StoreIndex Kind { get; }

    /// <summary>What messages call it.</summary>
    public abstract string Title { get; }

    /// <summary>The column of the store's row that says whether it is there.</summary>
    public abstract string Flag { get; }

    /// <summary>What to do about damage.</summary>
    public string Advice => $"drop the {Title} and add it again";

    /// <summary>Its file under sql/.</summary>
    protected abstract string File { get; }

    public static OptionalIndex Of(StoreIndex index) =>
        All.FirstOrDefault(each => each.Kind == index) ?? throw new ArgumentOutOfRangeException(nameof(index));

    public static IEnumerable<OptionalIndex> In(StoreHeader header) => All.Where(index => index.IsIn(header));

    public string[] Names(Database database) =>
        [.. Objects(database.Kind).Select(statement => $"{database.Store}_{statement.Name}")];

    /// <summary>Those that take up space.</summary>
    public virtual IEnumerable<string> Tables(DatabaseKind database) => TableStatements(database).Select(table => table.Name);

    /// <summary>False if the store has it already.</summary>
    public Task<bool> AddAsync(Database database, Schema schema, CancellationToken cancellationToken) =>
        database.WriteAsync(
            async _ =>
            {
                var header = await LockAsync(database, schema, cancellationToken).ConfigureAwait(false);
                if (IsIn(header))
                    return false;
                await RequireFitAsync(database, header, cancellationToken).ConfigureAwait(false);
                await (
                    database is PostgresDatabase server
                        ? CreateOnServerAsync(server, schema, cancellationToken)
                        : CreateAsync(database, schema, cancellationToken)
                ).ConfigureAwait(false);
                await MarkAsync(database, true, cancellationToken).ConfigureAwait(false);
                return true;
            },
            cancellationToken
        );

    /// <summary>False if the store lacks it.</summary>
    public Task<bool> DropAsync(Database database, Schema schema, CancellationToken cancellationToken) =>
        database.WriteAsync(
            _ =>
                GivingWay.OrFailAsync(
                    database,
                    null,
                    async () =>
                    {
                        if (!IsIn(await LockAsync(database, schema, cancellationToken).ConfigureAwait(false)))
                            return false;
                        if (database is PostgresDatabase server)
                            await ClaimAsync(server, cancellationToken).ConfigureAwait(false);
                        await DropObjectsAsync(database, cancellationToken).ConfigureAwait(false);
                        await MarkAsync(database, false, cancellationToken).ConfigureAwait(false);
                        return true;
                    },
                    cancellationToken
                ),
            cancellationToken
        );

    public async Task DropObjectsAsync(Database database, CancellationToken cancellationToken)
    {
        foreach (var table in TableStatements(database.Kind).Reverse())
            await database.ExecuteAsync(table.DropSql, cancellationToken).ConfigureAwait(false);
    }

    /// <summary>Follows a change of the documents.</summary>
    public abstract Task UpdateAsync(
        Database database,
        Schema schema,
        DocumentChanges changes,
        CancellationToken cancellationToken
    );

    protected abstract bool IsIn(StoreHeader header);

    /// <summary>Why a store of this schema cannot have it, if so.</summary>
    protected virtual string? ObjectionTo(Schema schema) => null;

    /// <summary>Returns the PostgreSQL schemas that its statements need on the search path, besides the store's.</summary>
    protected virtual Task<string[]> PrepareServerAsync(PostgresDatabase database, CancellationToken cancellationToken) =>
        Task.FromResult<string[]>([]);

    /// <summary>Makes its objects, and takes in all the documents.</summary>
    protected abstract Task CreateAsync(Database database, Schema schema, CancellationToken cancellationToken);

    protected IEnumerable<DdlStatement> Objects(DatabaseKind database) => Ddl.Read(database, File);

    /// <summary>The tables are indexed once they are full, which is several times as fast.</summary>
    protected async Task CreateAroundAsync(Database database, Func<Task> fill, CancellationToken cancellationToken)
    {
        foreach (var table in TableStatements(database.Kind))
            await database.ExecuteAsync(table.Sql, cancellationToken).ConfigureAwait(false);
        await fill().ConfigureAwait(false);
        foreach (var index in Objects(database.Kind).Where(statement => statement.Creates == "INDEX"))
            await database.ExecuteAsync(index.Sql, cancellationToken).ConfigureAwait(false);
    }

    private static async Task<StoreHeader> LockAsync(Database database, Schema schema, CancellationToken cancellationToken)
    {
        var storeLock = await StoreLock.BeginAsync(database, schema, cancellationToken).ConfigureAwait(false);
        await storeLock.TakeAsync(cancellationToken).ConfigureAwait(false);
        await storeLock.TakeForTablesAsync(cancellationToken).ConfigureAwait(false);
        return await StoreHeader.ReadAsync(database, cancellationToken).ConfigureAwait(false);
    }

    /// <summary>Queries and checks read the tables in any order, so a drop takes them all at once or gives way.</summary>
    private async Task ClaimAsync(PostgresDatabase database, CancellationToken cancellationToken)
    {
        var names = TableStatements(database.Kind)
            .ToDictionary(table => $"{database.Store}_{table.Name}", table => $"{{{table.Name}}}");
        var present = await database.FindObjectsAsync([.. names.Keys], cancellationToken).ConfigureAwait(false);
        await new PostgresTableLocks(database, cancellationToken)
            .ClaimAsync(present.ConvertAll(name => database.Expand(names[name])), retypes: false)
            .ConfigureAwait(false);
    }

    private IEnumerable<DdlStatement> TableStatements(DatabaseKind database) =>
        Objects(database).Where(statement => statement.Creates == "TABLE");

    private Task<int> MarkAsync(Database database, bool has, CancellationToken cancellationToken) =>
        database.ExecuteAsync($"{StoreLock.Raise}, {Flag} = {(has ? "true" : "false")}", cancellationToken);

    private async Task RequireFitAsync(Database database, StoreHeader header, CancellationToken cancellationToken)
    {
        var objection =
            ObjectionTo(header.Schema)
            ?? header switch
            {
                { Distributed: true } => "it is distributed",
                { Format: < FirstFormat } => StoreFormat.HowToGet(FirstFormat, database.Store),
                _ => null,
            };
        if (objection is not null)
            throw new StoreException($"the store '{database.Store}' cannot have a {Title}: {objection}");
        await Materializer.RequireAllDocumentsAsync(database, cancellationToken).ConfigureAwait(false);

        if (await database.FindObjectsAsync(Names(database), cancellationToken).ConfigureAwait(false) is [var taken, ..])
            throw new StoreException($"the {Title} needs the name '{taken}', which another object has")
            {
                Code = ErrorCode.NameTaken,
            };
    }

    private async Task CreateOnServerAsync(PostgresDatabase database, Schema schema, CancellationToken cancellationToken)
    {
        if (
            await database
                .IntegerAsync($"SELECT 1 WHERE {PostgresDatabase.HasFixedSnapshot}", cancellationToken)
                .ConfigureAwait(false)
            is not null
        )
            throw new StoreException(
                "an index must take in the latest documents, so add it outside a repeatable-read or serializable transaction"
            );
        var others = await PrepareServerAsync(database, cancellationToken).ConfigureAwait(false);
        var home = await StoreHome.FindAsync(database, cancellationToken).ConfigureAwait(false);
        var searchPath = await database
            .SetLocalAsync("search_path", string.Join(", ", others.Prepend(home.Schema)), cancellationToken)
            .ConfigureAwait(false);

        await database.AllowIndexMemoryAsync(cancellationToken).ConfigureAwait(false);
        await CreateAsync(database, schema, cancellationToken).ConfigureAwait(false);
        foreach (var table in Tables(database.Kind))
        {
            await database.ExecuteAsync($"ANALYZE {{{table}}}", cancellationToken).ConfigureAwait(false);
            await home.AdoptAsync(database, table, cancellationToken).ConfigureAwait(false);
        }

        await database.SetLocalAsync("search_path", searchPath, cancellationToken).ConfigureAwait(false);
    }
}
