using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Infrastructure;
using Microsoft.EntityFrameworkCore.Migrations;
using XPathSql;

namespace Invoices;

[DbContext(typeof(Books))]
[Migration("1_First")]
internal sealed class FirstMigration : Migration
{
    protected override void Up(MigrationBuilder migrationBuilder)
    {
        migrationBuilder.CreateTable(
            "receipts",
            table => new { number = table.Column<string>(), customer = table.Column<string>() },
            constraints: table => table.PrimaryKey("receipts_key", row => row.number)
        );
        migrationBuilder.CreateIndex("receipts_customer", "receipts", "customer");
        migrationBuilder.Sql(XmlStoreScripts.Create(DialectOf(migrationBuilder), Books.StoreOptions));
    }

    protected override void Down(MigrationBuilder migrationBuilder)
    {
        migrationBuilder.Sql(XmlStoreScripts.Drop(DialectOf(migrationBuilder), Books.StoreOptions));
        migrationBuilder.DropTable("receipts");
    }

    private static SqlDialect DialectOf(MigrationBuilder builder) => builder.IsSqlite() ? SqlDialect.Sqlite : SqlDialect.Postgres;
}
