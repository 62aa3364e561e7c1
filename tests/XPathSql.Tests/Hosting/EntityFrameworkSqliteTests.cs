using Dapper;
using Microsoft.Data.Sqlite;
using Microsoft.EntityFrameworkCore;
using XPathSql.Tests.Storage;
using XPathSql.Tests.Support;

namespace XPathSql.Tests.Hosting;

/// <summary>The manual quotes from this file.</summary>
public class EntityFrameworkSqliteTests
{
    private const string Lowered = "/r[lower-case(.) = 'é']";

    [Theory]
    [InlineData("Pooling=true", true)]
    [InlineData("Pooling=true", false)]
    [InlineData("Pooling=false", true)]
    public async Task Added_functions_outlast_closing_and_opening(string pooling, bool isOpenFirst)
    {
        await using var database = await TestDatabase.CreateAsync(Engine.Sqlite);
        var store = await database.StoreAsync();
        await store.LoadXmlAsync("<r>É</r>", "a");
        var sql = await store.TranslateAsync($"{Lowered}[matches(., '^.$')]");
        await using SqliteConnection connection = new($"Data Source={database.Target};{pooling}");
        if (isOpenFirst)
            connection.Open();

        connection.AddXPathFunctions();

        for (var round = 0; round < 3; round++)
        {
            connection.Open();
            Assert.Equal(["a"], connection.Query<string>(sql.Text, sql.Parameters));
            connection.Close();
        }

        SqliteConnection.ClearPool(connection);
    }

    [Fact]
    public async Task Each_context_has_the_functions_whichever_pooled_connection_it_gets()
    {
        await using var database = await TestDatabase.CreateAsync(Engine.Sqlite);
        var store = await database.StoreAsync();
        await store.LoadXmlAsync("<r>É</r>", "a");
        var sql = (await store.TranslateTableAsync(Lowered, [new("Value", ".")])).ToFormattableString();
        var options = new DbContextOptionsBuilder().UseSqlite($"Data Source={database.Target}").Options;
        await using DbContext plain = new(options);
        await Assert.ThrowsAsync<SqliteException>(() => plain.Database.SqlQuery<string>(sql).ToListAsync());

        for (var round = 0; round < 2; round++)
        {
            await using Shop db = new(options);
            Assert.Equal(["É"], await db.Database.SqlQuery<string>(sql).ToListAsync());
            Assert.Equal(1, await db.Database.SqlQuery<string>(sql).CountAsync());
        }

        SqliteConnection.ClearPool((SqliteConnection)plain.Database.GetDbConnection());
    }

    [Theory]
    [InlineData(Engine.Sqlite, false)]
    [InlineData(Engine.Sqlite, true)]
    [InlineData(Engine.Postgres, true)]
    public async Task The_manuals_mapping_compares_sorts_and_adds_decimals_as_numbers(Engine engine, bool materialized)
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        var store = await database.StoreAsync();
        await store.LoadXmlAsync("<r><s t='24.50'/><s t='100'/><s t='9.5'/><s t='-0.250'/><s/></r>", "a");
        XPathColumn[] columns = [new("total", "@t", XPathColumnType.ExactNumber)];
        await (
            materialized
                ? store.MaterializeViewAsync("sales", "//s", columns)
                : (Task)store.CreateViewAsync("sales", "//s", columns)
        );
        DbContextOptionsBuilder builder = new();
        await using Shop db = new(
            (engine == Engine.Sqlite ? builder.UseSqlite(database.Connection) : builder.UseNpgsql(database.Connection)).Options
        );
        var sales = db.Set<Sale>();
        var wanted = 100.00m;
        decimal?[] some = [9.50m, 100m, 7m];

        Assert.Equal(1, sales.Count(sale => sale.Total == 24.50m));
        Assert.Equal(1, sales.Count(sale => sale.Total == wanted));
        Assert.Equal(2, sales.Count(sale => some.AsEnumerable().Contains(sale.Total)));
        Assert.Equal(2, sales.Count(sale => sale.Total > 10m));
        Assert.Equal(
            [-0.25m, 9.5m, 24.5m, 100m],
            sales.Where(sale => sale.Total != null).OrderBy(sale => sale.Total).Select(sale => sale.Total)
        );
        Assert.Equal((100m, 133.75m), (sales.Max(sale => sale.Total), sales.Sum(sale => sale.Total)));
    }

    private sealed record Sale(decimal? Total);

    private sealed class Shop : DbContext
    {
        public Shop(DbContextOptions options)
            : base(options) => Database.GetDbConnection().AddXPathFunctions();

        protected override void OnModelCreating(ModelBuilder modelBuilder)
        {
            var sales = modelBuilder.Entity<Sale>().HasNoKey();
            var total = sales.Property(sale => sale.Total).HasColumnName("total");
            if (Database.IsSqlite())
            {
                sales.ToSqlQuery("SELECT CAST(total AS REAL) AS total FROM sales");
                total.HasConversion<double>();
            }
            else
                sales.ToView("sales");
        }
    }
}
