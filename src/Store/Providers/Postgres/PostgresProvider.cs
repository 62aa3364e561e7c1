using System.Data.Common;
using Npgsql;
using XPathSql.Admin;
using XPathSql.Catalog;
using XPathSql.Databases;
using XPathSql.Indexes;
using XPathSql.Schemas;
using XPathSql.Storage;
using XPathSql.Translator.Backend;
using XPathSql.Translator.Dialects;
using XPathSql.Views;
using XPathSql.Writing;

namespace XPathSql.Providers.Postgres;

internal sealed class PostgresProvider : Provider, IAllServices
{
    public override Dialect Dialect => PostgresDialect.Instance;

    public override bool HasOneWriter => false;

    public override bool LocksOutReaders => true;

    public override bool LimitsLockedTables => true;

    public override bool HasExactTypes => true;

    public override bool CutsLongNames => true;

    public override IEnumerable<string> SystemColumns => SqlNames.SystemColumns;

    public override string RandomInteger =>
        "('x' || right(gen_random_uuid()::text, 12) || left(gen_random_uuid()::text, 2))::bit(56)::bigint";

    public override string? SchemaOf(XmlStoreOptions options) => options.DatabaseSchema;

    public override bool Is(DbException error, Failure failure) => PostgresErrors.Is(error, failure);

    public override bool Owns(DbConnection connection) => connection is NpgsqlConnection;

    public override DbConnection CreateConnection(string connectionString) => new NpgsqlConnection(connectionString);

    public override Database Attach(DbConnection connection, XmlStoreOptions options) =>
        new PostgresDatabase(this, (NpgsqlConnection)connection, options);

    public async Task<StoreLock> BeginWritingAsync(StoreSql sql, Schema schema)
    {
        var header = await StoreHeader.ReadAsync(sql, schema).ConfigureAwait(false);

        // Citus cannot join tables that a transaction has changed over different connections. So the mode stays until the
        // transaction ends.
        if (header.Distributed)
            await sql.SetLocalAsync(Distribution.ModifyMode, Distribution.Sequential).ConfigureAwait(false);
        return header.IsConcurrent ? new ConcurrentStoreLock(sql, header) : new StoreLock(sql, header);
    }

    public DocumentWriter CreateDocumentWriter(StoreSql sql, StoreLock storeLock) => new PostgresDocumentWriter(sql, storeLock);

    public RowWriter CreateRowWriter(StoreSql sql, StoreHeader header) => new PostgresRowWriter(sql, header);

    public TextIndex CreateTextIndex(StoreSql sql, StoreHeader header) => new PostgresTextIndex(sql, header);

    public string NewIds(long count) => $"SELECT FROM generate_series(1, {count}) ON CONFLICT DO NOTHING";

    public ViewCatalog CreateViewCatalog(StoreSql sql, StoreHeader header) => new PostgresViews(sql, header);

    public async Task<TableDdl> CreateTableDdlAsync(StoreSql sql, StoreHeader header) =>
        new PostgresTableDdl(sql, await StoreHome.FindAsync(sql).ConfigureAwait(false), header.Distributed);

    public IAdministration Administer(StoreSql sql) => new PostgresAdministration(sql);

    public Task AfterLoadAsync(StoreSql sql, LoadedRows loaded) => PostgresStatistics.RefreshAsync(sql, loaded);

    public Task<WriteEvidence?> ScanWatchingAsync(StoreSql sql, string statements, string query, Action<RowReader> scan) =>
        PostgresWrites.WatchAsync(sql, () => sql.ScanVerbatimAsync(statements, scan));
}
