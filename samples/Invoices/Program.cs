// dotnet run --project samples/Invoices                                   on the SQLite file invoices.db
// dotnet run --project samples/Invoices -- --Postgres 'Host=localhost'    on PostgreSQL
using Invoices;
using Microsoft.EntityFrameworkCore;
using XPathSql;

var builder = WebApplication.CreateBuilder(args);
var postgres = builder.Configuration["Postgres"];
var (dialect, connectionString) = postgres is null
    ? (SqlDialect.Sqlite, "Data Source=invoices.db")
    : (SqlDialect.Postgres, postgres);

builder.Services.AddXmlStore(dialect, connectionString, Books.StoreOptions);
builder.Services.AddDbContext<Books>(options =>
    _ = postgres is null
        ? options.UseSqlite(connectionString)
        : options.UseNpgsql(connectionString, server => server.EnableRetryOnFailure())
);

var app = builder.Build();
await using (var scope = app.Services.CreateAsyncScope())
    await scope.ServiceProvider.GetRequiredService<Books>().Database.MigrateAsync();

app.Use(Endpoints.ReportErrorsAsync);
app.MapPut("/customers/{customer}/invoices/{number}", Endpoints.StoreAsync);
app.MapGet("/customers/{customer}/invoices", Endpoints.ListAsync);
app.MapGet("/invoices/{number}", Endpoints.ExportAsync);
app.MapGet("/buyers", Endpoints.BuyersAsync);
await app.RunAsync();
