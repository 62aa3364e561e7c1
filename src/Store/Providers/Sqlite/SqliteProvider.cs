using System.Data.Common;
using Microsoft.Data.Sqlite;
using SQLitePCL;
using XPathSql.Admin;
using XPathSql.Catalog;
using XPathSql.Databases;
using XPathSql.Indexes;
using XPathSql.Schemas;
using XPathSql.Schemas.Reading;
using XPathSql.Storage;
using XPathSql.Translator.Backend;
using XPathSql.Translator.Dialects;
using XPathSql.Views;
using XPathSql.Writing;

namespace XPathSql.Providers.Sqlite;

internal sealed class SqliteProvider : Provider, IAllServices
{
    public override Dialect Dialect => SqliteDialect.Instance;

    public override bool HasOneWriter => true;

    public override bool LocksOutReaders => false;

    public override bool LimitsLockedTables => false;

    public override bool HasExactTypes => false;

    public override bool CutsLongNames => false;

    public override string RandomInteger => $"random() & {(1L << 56) - 1}";

    public override bool Is(DbException error, Failure failure) =>
        error is SqliteException { SqliteErrorCode: var code, SqliteExtendedErrorCode: var extended }
        && failure switch
        {
            Failure.TooComplex => code is raw.SQLITE_ERROR or raw.SQLITE_NOMEM
                && ((string[])["too large", "too many", "too deep", "Recursion limit", "stack overflow", "at most 64"]).Any(
                    words => error.Message.Contains(words, StringComparison.Ordinal)
                ),
            Failure.MissingObject or Failure.MissingTable => code == raw.SQLITE_ERROR,
            Failure.ForeignKey => extended == raw.SQLITE_CONSTRAINT_FOREIGNKEY,
            _ => false,
        };

    public override bool Owns(DbConnection connection) => connection is SqliteConnection;

    public override DbConnection CreateConnection(string connectionString) => new SqliteConnection(connectionString);

    public override Database Attach(DbConnection connection, XmlStoreOptions options) =>
        new SqliteDatabase(this, (SqliteConnection)connection, options);

    public override ConnectionPool CreatePool(Func<DbConnection> create) => new SqliteConnectionPool(create);

    public override void AddFunctions(DbConnection connection) => SqliteXPathFunctions.AddTo((SqliteConnection)connection);

    /// <summary>A transaction that has read first cannot wait to write, so the lock is taken at once.</summary>
    public Task<StoreLock> BeginWritingAsync(StoreSql sql, Schema schema) => StoreLock.BeginLockedAsync(sql, schema);

    public DocumentWriter CreateDocumentWriter(StoreSql sql, StoreLock storeLock) => new Documents(sql, storeLock);

    public RowWriter CreateRowWriter(StoreSql sql, StoreHeader header) => new SqliteRowWriter(sql, header);

    public TextIndex CreateTextIndex(StoreSql sql, StoreHeader header) => new SqliteTextIndex(sql, header);

    public string NewIds(long count) => "DEFAULT VALUES";

    public ViewCatalog CreateViewCatalog(StoreSql sql, StoreHeader header) => new SqliteViews(sql);

    public Task<TableDdl> CreateTableDdlAsync(StoreSql sql, StoreHeader header) =>
        Task.FromResult<TableDdl>(new SqliteTableDdl(sql));

    public IAdministration Administer(StoreSql sql) => new SqliteAdministration(sql);

    public Task AfterLoadAsync(StoreSql sql, LoadedRows loaded) => Task.CompletedTask;

    public async Task<WriteEvidence?> ScanWatchingAsync(StoreSql sql, string statements, string query, Action<RowReader> scan)
    {
        const string changes = "SELECT total_changes()";
        if (((SqliteDatabase)sql.Database).Session.Writes(query))
            return new();
        var before = await sql.IntegerAsync(changes).ConfigureAwait(false);
        await sql.ScanVerbatimAsync(statements, scan).ConfigureAwait(false);
        return await sql.IntegerAsync(changes).ConfigureAwait(false) == before ? null : new();
    }

    private sealed class Documents(StoreSql sql, StoreLock storeLock) : DocumentWriter(sql, storeLock)
    {
        /// <summary>SQLite records the highest id only on an insert, and these rows get their ids by an update.</summary>
        protected override async Task UpdateReplacedAsync(StoredDocument[] old, string source, Dictionary<string, string> values)
        {
            await base.UpdateReplacedAsync(old, source, values).ConfigureAwait(false);
            var note =
                $"UPDATE sqlite_sequence SET seq = max(seq, (SELECT max({values["id"]}) FROM {source})) "
                + "WHERE name = $1 COLLATE NOCASE";
            await Sql.ExecuteAsync(note, Sql.NameOf("document")).ConfigureAwait(false);
        }
    }
}
