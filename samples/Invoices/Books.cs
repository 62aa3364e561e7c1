using System.ComponentModel.DataAnnotations;
using System.ComponentModel.DataAnnotations.Schema;
using Microsoft.EntityFrameworkCore;
using XPathSql;

namespace Invoices;

/// <summary>The application's own row for an invoice. Its number is also the name of the stored document.</summary>
[Table("receipts")]
internal sealed record Receipt([property: Key, Column("number")] string Number, [property: Column("customer")] string Customer);

internal sealed class Books(DbContextOptions<Books> options) : DbContext(options)
{
    public static XmlStoreOptions StoreOptions { get; } =
        new()
        {
            DatabaseSchema = "documents",
            QueryDefaults = new() { DefaultNamespace = "urn:example:invoice" },
        };

    public DbSet<Receipt> Receipts => Set<Receipt>();
}
