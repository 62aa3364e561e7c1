using System.Data.Common;
using Dapper;
using XPathSql;

namespace Bookshop;

internal sealed record Book(string Title, int Year, string? Note);

internal sealed record Author(string Name);

internal sealed record Entry(string File, decimal Price, List<Author> Authors);

/// <summary>The rest of the library, as the manual shows it.</summary>
internal static class Tour
{
    public static async Task RunAsync(DbConnection connection, XmlStore store)
    {
        await ValuesAsync(store);
        await RowsAsync(store);
        await JoinAsync(connection, store);
        await TablesAsync(connection, store);
        await TransactionAsync(connection, store);
        await ChangingAsync(store);
        await LoadingAsync(store);
        await ErrorsAsync(store);
    }

    private static async Task ValuesAsync(XmlStore store)
    {
        var total = await store.EvaluateAsync<double>("sum(//price)", document: "books.xml");
        Console.WriteLine(total > 60); // prints: True
        Console.WriteLine(await store.CountAsync("//author")); // prints: 4
        Console.WriteLine(await store.CountAsync("//book[@id = $ids]", new { ids = (string[])["b1", "b3"] })); // prints: 2
    }

    private static async Task RowsAsync(XmlStore store)
    {
        var columns = new { Title = "title", Year = "@year", Note = "note" };
        await foreach (var book in store.QueryAsync<Book>("//book[1]", columns))
            Console.WriteLine(book); // prints: Book { Title = Moby-Dick, Year = 1851, Note = A long voyage. }

        var members = new
        {
            File = XPathMember.DocumentName,
            Price = "price",
            Authors = XPathMember.Nested("author", new { Name = "." }),
        };
        QueryOptions cheapest = new() { OrderBy = [new("Price")], Limit = 1 };
        await foreach (var entry in store.QueryAsync<Entry>("//book", members, options: cheapest))
            Console.WriteLine($"{entry.File}: {entry.Authors[1].Name}"); // prints: books.xml: Weedon Grossmith

        XPathColumn[] table = [new("id", "@id"), new("authors", "author") { Separator = " and " }];
        await using var reader = await store.ReadTableAsync("//book[author[2]]", table);
        while (await reader.ReadAsync())
            Console.WriteLine(reader["authors"]); // prints: George Grossmith and Weedon Grossmith
    }

    private static async Task JoinAsync(DbConnection connection, XmlStore store)
    {
        await connection.ExecuteAsync("CREATE TABLE stock (book TEXT, copies INTEGER)");
        await connection.ExecuteAsync("INSERT INTO stock VALUES ('b1', 4), ('b2', 1), ('b3', 12)");

        var dear = await store.TranslateAsync("//book[price > $least]/@id", new { least = 20 });
        var copies = await connection.ExecuteScalarAsync<long>(
            $"SELECT sum(copies) FROM stock JOIN ({dear.Text}) AS found ON found.value = stock.book", dear.Parameters);
        Console.WriteLine(copies); // prints: 5
    }

    private static async Task TablesAsync(DbConnection connection, XmlStore store)
    {
        await store.FlattenAsync("books", "//book");
        Console.WriteLine(await connection.ExecuteScalarAsync<long>("SELECT count(*) FROM books_author")); // prints: 4
    }

    private static async Task TransactionAsync(DbConnection connection, XmlStore store)
    {
        await using (var transaction = await connection.BeginTransactionAsync())
        {
            await store.LoadAsync(new StringReader("<order book='b2'/>"), "order-1");
            await connection.ExecuteAsync("UPDATE stock SET copies = copies - 1 WHERE book = 'b2'", transaction: transaction);
            await transaction.RollbackAsync();
        }

        Console.WriteLine(await store.CountAsync("/order")); // prints: 0
    }

    private static async Task ChangingAsync(XmlStore store)
    {
        var changed = await store.UpdateAsync("//book[@id = $id]/price", XmlChange.Set("$price"), new { id = "b1", price = 19.5 });
        Console.WriteLine(changed); // prints: 1
    }

    private static async Task LoadingAsync(XmlStore store)
    {
        var summary = await store.LoadAllAsync(["books.xml", "feed.xml"], new() { IfExists = ExistingDocument.Skip });
        Console.WriteLine($"{summary.Loaded} loaded, {summary.Skipped} skipped"); // prints: 1 loaded, 1 skipped
    }

    private static async Task ErrorsAsync(XmlStore store)
    {
        try
        {
            await store.CountAsync("//book[price >]");
        }
        catch (ExpressionException error)
        {
            Console.WriteLine($"{error.Column}: {error.Reason}"); // prints: 15: expected an expression
        }
    }
}
