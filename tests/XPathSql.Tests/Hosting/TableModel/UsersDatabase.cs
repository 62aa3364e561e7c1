using Dapper;
using XPathSql.Tests.Storage;
using XPathSql.Tests.Support;

namespace XPathSql.Tests.Hosting.TableModel;

/// <summary>A store with tables and all that the user has built on them. It puts them back for each history.</summary>
internal sealed class UsersDatabase : IAsyncDisposable
{
    private readonly TestDatabase database;
    private readonly string role = $"test_{Guid.NewGuid():N}";

    /// <summary>The store's own tables but its header, whose counters must only go up.</summary>
    private List<string> storesTables = [];
    private Built[] built = [];
    private bool isAltered = true;

    private UsersDatabase(TestDatabase database) => this.database = database;

    public Engine Engine => database.Engine;

    public XmlStore Store { get; private set; } = null!;

    /// <summary>The store on another connection.</summary>
    public XmlStore Reader { get; private set; } = null!;

    public string Owner => $"{role}_owner";

    /// <summary>The role to which the policy shows only open orders.</summary>
    public string Viewer => $"{role}_viewer";

    private List<string> FilledTables => [.. storesTables, "o", "o_l", "plain"];

    /// <summary>On PostgreSQL it is a whole database, since a snapshot anywhere in one holds up a wider type.</summary>
    public static async Task<UsersDatabase> CreateAsync(Engine engine)
    {
        UsersDatabase made = new(await TestDatabase.CreateAsync(engine, ownDatabase: true));
        await made.OpenAsync();
        return made;
    }

    public bool Has(Built thing) => built.Contains(thing) && (thing != Built.Policy || Engine == Engine.Postgres);

    /// <summary>The tables may have other columns now, so that it is not enough to put their rows back.</summary>
    public void NoteAltered() => isAltered = true;

    public async Task ResetAsync(Built[] wanted, OrderFile[] files)
    {
        if (!isAltered && wanted.SequenceEqual(built))
        {
            Store.Execute((Has(Built.ForeignKeys) ? "DELETE FROM pins;" : "") + Restoring("first", FilledTables));
            return;
        }

        Store.Execute(
            Each(["report", "amounts"], view => $"DROP VIEW IF EXISTS {view}")
                + Each(
                    ["notes", "pins", "marks", "written", "plain", "o_m", "o_l", "o"],
                    table => $"DROP TABLE IF EXISTS {table}"
                )
                + Restoring("blank", storesTables)
        );
        built = wanted;
        await Store.LoadDocumentsAsync(files.Select(file => new NamedXml(file.Name, file.Xml)).ToAsyncEnumerable());
        await MakeTablesAsync();
        Store.Execute(Each(built.Where(Has), Building) + Saving("first", FilledTables));
        isAltered = false;

        // Growth would give way to a vacuum, at moments that no model can foresee.
        if (Engine == Engine.Postgres)
            Store.Execute(Each(["o", "o_l"], table => $"ALTER TABLE {table} SET (autovacuum_enabled = false)"));
    }

    public async Task MakeTablesAsync()
    {
        await Store.MaterializeViewAsync("plain", "//o", [new("id", "@id"), new("amt", "amt")]);
        await Store.FlattenAsync("o", "//o");
    }

    /// <summary>Gives a record and its lines values in the user's columns, and rows that refer to them.</summary>
    public string Annotating(Order order)
    {
        var (these, lines) = ($"WHERE id = '{order.Id}'", order.Lines);
        return (
                Has(Built.Columns)
                    ? Each(["o", "plain"], table => $"UPDATE {table} SET mine = {order.Identity} {these}")
                        + Each(lines, line => $"UPDATE o_l SET mine = {line.Identity} WHERE l = '{line.Text}'")
                    : ""
            )
            + (
                Has(Built.ForeignKeys)
                    ? Referring("notes", order)
                        + Each(
                            lines,
                            line =>
                                $"INSERT INTO marks SELECT _id, {line.Identity} FROM o_l "
                                + $"WHERE l = '{line.Text}' ON CONFLICT DO NOTHING"
                        )
                    : ""
            );
    }

    public static string Referring(string table, Order order) =>
        $"INSERT INTO {table} SELECT _id, {order.Identity} FROM o WHERE id = '{order.Id}' ON CONFLICT DO NOTHING;";

    public async ValueTask DisposeAsync()
    {
        await using (database)
        {
            if (Engine == Engine.Postgres)
                Store.Execute($"RESET ROLE; DROP OWNED BY {Owner}, {Viewer} CASCADE; DROP ROLE {Owner}, {Viewer}");
        }
    }

    private static string Each<T>(IEnumerable<T> items, Func<T, string> statement) =>
        string.Concat(items.Select(item => statement(item) + ";"));

    private static string Saving(string copy, List<string> tables) =>
        Each(tables, table => $"DROP TABLE IF EXISTS {copy}_{table}; CREATE TABLE {copy}_{table} AS SELECT * FROM {table}");

    private static string Restoring(string copy, List<string> tables) =>
        Each(tables, table => $"DELETE FROM {table}; INSERT INTO {table} SELECT * FROM {copy}_{table}")
        + "UPDATE {store} SET generation = generation + 1";

    private async Task OpenAsync()
    {
        await database.Connection.ExecuteAsync(
            Engine == Engine.Sqlite
                ? "PRAGMA journal_mode = WAL; PRAGMA synchronous = OFF; PRAGMA foreign_keys = ON"
                : $"CREATE ROLE {Owner}; CREATE ROLE {Viewer}; "
                    + $"GRANT CREATE ON SCHEMA public TO {Owner};"
                    + "SET lock_timeout = '20s';"
                    + "CREATE FUNCTION note_written() RETURNS trigger LANGUAGE plpgsql "
                    + "AS $f$ BEGIN INSERT INTO written VALUES (new.id); RETURN NULL; END $f$"
        );
        Store = await XmlStore.OpenOrCreateAsync(database.Connection, new() { GrowthPatience = TimeSpan.Zero });
        Store.Execute("ALTER TABLE {document} ADD tenant text");
        Reader = await XmlStore.OpenAsync(await database.OpenConnectionAsync());
        if (Engine == Engine.Postgres)
            Reader.Execute("SET lock_timeout = '20s'");
        storesTables = Store
            .Rows(
                Engine == Engine.Sqlite
                    ? "SELECT name FROM sqlite_master WHERE type = 'table' AND name LIKE 'xml%'"
                    : "SELECT tablename FROM pg_tables WHERE schemaname = current_schema()"
            )
            .FindAll(table => table != "xml_store");
        Store.Execute(Saving("blank", storesTables));
    }

    private string Building(Built thing) =>
        thing switch
        {
            Built.ForeignKeys => """
                CREATE TABLE notes (record text REFERENCES o (_id) ON DELETE CASCADE, note integer UNIQUE);
                CREATE TABLE marks (record text REFERENCES o_l (_id) ON DELETE CASCADE, note integer UNIQUE);
                CREATE TABLE pins (record text REFERENCES o (_id), note integer UNIQUE)
                """,
            Built.Columns =>
                "ALTER TABLE o ADD mine integer; ALTER TABLE o_l ADD mine integer; ALTER TABLE plain ADD mine integer",
            Built.View => "CREATE VIEW report AS SELECT id, who, l FROM o JOIN o_l ON _parent = o._id",
            Built.ViewOfAmounts => "CREATE VIEW amounts AS SELECT id, amt FROM o",
            Built.UniqueIndex => "CREATE UNIQUE INDEX by_id ON o (id)",
            Built.Trigger => "CREATE TABLE written (id text); CREATE TRIGGER noting AFTER UPDATE ON o "
                + (
                    Engine == Engine.Sqlite
                        ? "BEGIN INSERT INTO written VALUES (new.id); END"
                        : "FOR EACH ROW EXECUTE FUNCTION note_written()"
                ),
            Built.Policy => $"""
                ALTER TABLE o OWNER TO {Owner}; GRANT SELECT ON o TO {Viewer};
                ALTER TABLE o ENABLE ROW LEVEL SECURITY; CREATE POLICY seen ON o FOR SELECT USING (who = 'open')
                """,
            _ => throw new ArgumentOutOfRangeException(nameof(thing)),
        };
}
