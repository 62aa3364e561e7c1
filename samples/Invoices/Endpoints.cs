using System.ComponentModel.DataAnnotations.Schema;
using Microsoft.EntityFrameworkCore;
using XPathSql;

namespace Invoices;

internal sealed record Line(string Sku, int Quantity, decimal Price);

internal sealed record Invoice(string Number, DateOnly Issued, List<Line> Lines);

internal sealed record Found([property: Column("document")] string Document);

internal static class Endpoints
{
    private static readonly object Columns = new
    {
        Number = XPathMember.DocumentName,
        Issued = "Issued",
        Lines = XPathMember.Nested(
            "Line",
            new
            {
                Sku = "@sku",
                Quantity = "@quantity",
                Price = "@price",
            }
        ),
    };

    /// <summary>The document and the application's row are stored together, or not at all.</summary>
    public static async Task<IResult> StoreAsync(string customer, string number, Stream body, Books db, SharedXmlStore store)
    {
        // A retry reads the document again.
        using var xml = new MemoryStream();
        await body.CopyToAsync(xml);
        await db
            .Database.CreateExecutionStrategy()
            .ExecuteAsync(async () =>
            {
                xml.Position = 0;
                db.ChangeTracker.Clear();
                await using var transaction = await db.Database.BeginTransactionAsync();
                await store.On(db.Database.GetDbConnection()).LoadAsync(xml, number);
                db.Receipts.Add(new(number, customer));
                await db.SaveChangesAsync();
                await transaction.CommitAsync();
            });
        return Results.Created($"/invoices/{Uri.EscapeDataString(number)}", null);
    }

    /// <summary>One page of a customer's invoices, the latest first.</summary>
    public static IAsyncEnumerable<Invoice> ListAsync(string customer, DateOnly? since, uint? page, XmlStore store)
    {
        QueryOptions options = new()
        {
            Documents = DocumentSet.FromSql($"SELECT number FROM receipts WHERE customer = {customer}"),
            OrderBy = [new("Issued", Descending: true)],
            Offset = 10L * (page ?? 0),
            Limit = 10,
        };
        var variables = new { since = since ?? DateOnly.MinValue };
        return store.QueryAsync<Invoice>("/Invoice[Issued >= $since]", Columns, variables, options: options);
    }

    public static Task ExportAsync(string number, HttpResponse response, XmlStore store)
    {
        response.ContentType = "application/xml";
        return store.ExportAsync(number, response.Body, response.HttpContext.RequestAborted);
    }

    /// <summary>Who has bought any of some products: one statement, of which LINQ and XPath each write a part.</summary>
    public static async Task<List<string>> BuyersAsync(string[] sku, Books db, XmlStore store)
    {
        var sql = await store.TranslateAsync("/Invoice[Line/@sku = $sku]", new { sku });
        var found = db.Database.SqlQuery<Found>(sql.ToFormattableString());
        var buyers = db.Receipts.Where(receipt => found.Any(each => each.Document == receipt.Number));
        return await buyers.Select(receipt => receipt.Customer).Distinct().OrderBy(name => name).ToListAsync();
    }

    public static async Task ReportErrorsAsync(HttpContext context, RequestDelegate next)
    {
        try
        {
            await next(context);
        }
        catch (XPathSqlException error) when (!context.Response.HasStarted && StatusOf(error.Code) is { } status)
        {
            await Results.Problem(error.Message, statusCode: status).ExecuteAsync(context);
        }
    }

    private static int? StatusOf(ErrorCode code) =>
        code switch
        {
            ErrorCode.InvalidDocument => 400,
            ErrorCode.DocumentNotFound => 404,
            ErrorCode.DocumentExists or ErrorCode.Conflict => 409,
            ErrorCode.InvalidValue => 422,
            _ => null,
        };
}
